using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Formats.Containers;

/// <summary>
/// A file, known by its first bytes and not by its name, whose rows can be read as often as is needed.
/// </summary>
internal sealed partial class Container
{
    private const int TextSampled = 256 * 1024;

    private readonly Func<Stream> _file;
    private readonly bool _isZipped;
    private readonly WesternFallback _western = new();
    private readonly Func<Rows> _open;
    private readonly string _kind;
    private Encoding? _detected;

    static Container() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="file">It must be able to seek.</param>
    public Container(string name, Stream file, Mapping mapping)
    {
        Name = name;
        Limits.Check(name, file.Length, Limits.FileBytes, "bytes");
        _file = () => new BufferedStream(new StreamView(file));
        _isZipped = Head(_file()) is [0x1f, 0x8b, ..];
        if (_isZipped)
        {
            Limits.Check(name, LengthOf(Content()), Limits.UnpackedBytes, "bytes once unpacked");
        }

        (_kind, _open) = Head(Content()) switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => ("Parquet", () => new ParquetRows(name, Seekable())),
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook(mapping, isArchive: true),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Workbook(mapping, isArchive: false),
            [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] => throw Refusal(
                "it is a PDF; save its table as xlsx or CSV"
            ),
            var head => Textual(EncodingOf(head, mapping.Encoding), mapping),
        };
    }

    public string Name { get; }

    /// <summary>
    /// Whether its language is open. Comma-separated text, JSON and Parquet have a decimal point unless their cells
    /// show otherwise.
    /// </summary>
    public bool MayHaveDecimalCommas { get; private set; }

    /// <summary>What it was taken for, in words.</summary>
    public string Description =>
        _detected is not null ? $"{_kind}, not in UTF-8: read as {_detected.WebName} (--encoding changes that)"
        : _western.Example is { } letter
            ? $"{_kind}, not in UTF-8: read as Windows-1252, which gives '{letter}' (--encoding changes that)"
        : _kind;

    public Rows Open() => _open();

    // A comment or a code fence may come first. "[Title]" is no JSON.
    [GeneratedRegex(@"^\s*(?:(?://|```).*\s*)?([\[{])\s*(?:$|[\[\]{}""])")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^\s*<(?:[!?]|html|table)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MarkupStart();

    private static byte[] Head(Stream stream)
    {
        var head = new byte[64];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    // Unpacking without keeping anything is many times faster than reading rows, so too large a file is refused in a
    // second or two.
    public static long LengthOf(Stream content, long most = Limits.UnpackedBytes)
    {
        var (buffer, length) = (new byte[1 << 16], 0L);
        while (length <= most && content.Read(buffer) is var read and > 0)
        {
            length += read;
        }

        return length;
    }

    private Stream Content() => _isZipped ? new GZipStream(_file(), CompressionMode.Decompress) : _file();

    private Stream Seekable()
    {
        if (!_isZipped)
        {
            return _file();
        }

        var copy = new MemoryStream();
        Content().CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private (string, Func<Rows>) Workbook(Mapping mapping, bool isArchive)
    {
        if (isArchive)
        {
            var entries = Decoder.Run(() => new ZipArchive(Seekable()).Entries);
            WorkbookGuard.Check(Name, entries);
            if (!entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw Refusal(
                    "it is a zip archive, but no Excel workbook; unpack it, or save its table as xlsx or CSV"
                );
            }
        }

        var sheet = WorkbookRows.SheetOf(Name, Seekable(), mapping.Sheet);
        MayHaveDecimalCommas = true;
        return ($"Excel, sheet '{sheet}'", () => new WorkbookRows(Seekable(), sheet));
    }

    private (string, Func<Rows>) Textual(Encoding encoding, Mapping mapping)
    {
        var sample = new char[TextSampled];
        var start = new string(sample, 0, Reader().ReadBlock(sample));
        if (JsonStart().Match(start) is { Success: true } json)
        {
            var isArray = json.Groups[1].Value == "[";
            var names = JsonRows.NamesIn(AsUtf8(), isArray);
            return ("JSON", () => new JsonRows(AsUtf8(), isArray, names));
        }

        if (MarkupStart().IsMatch(start))
        {
            throw Refusal("it is a web page or XML, and no table; save or link to the data as xlsx or CSV");
        }

        var separators = DelimitedRows.Separators;
        var separator = mapping.Separator is not { } asked
            ? DelimitedRows.SeparatorOf(start)
            : separators
                .Where(known => known.Value == asked || known.Key.ToString() == asked)
                .Select(known => (char?)known.Key)
                .FirstOrDefault()
                ?? throw BellwetherException.Unknown(Fault.WrongCall, "separator", asked, separators.Values);
        MayHaveDecimalCommas = separator != ',';
        return ($"text with {separators[separator]}s between its cells", () => new DelimitedRows(Reader(), separator));

        StreamReader Reader() => new(Content(), encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);

        Stream AsUtf8() => Encoding.CreateTranscodingStream(Content(), encoding, Encoding.UTF8);
    }

    // A byte-order mark decides, then the user, then the zero bytes that UTF-16 has beside Latin letters.
    private Encoding EncodingOf(byte[] head, string? asked)
    {
        var utf8 = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, _western);
        try
        {
            return head switch
            {
                [0xef, 0xbb, 0xbf, ..] => utf8,
                [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
                [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
                [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
                _ when asked is not null => LegacyText.Named(asked),
                _ => (_detected = LegacyText.EncodingOf(Name, Content())) ?? utf8,
            };
        }
        catch (ArgumentException)
        {
            throw BellwetherException.WrongCall(
                "encoding",
                $"'{asked}' is no known encoding. Some are utf-8, windows-1251, shift_jis and gb18030."
            );
        }
    }

    private BellwetherException Refusal(string cause) => BellwetherException.BadData($"{Name}: {cause}.");
}
