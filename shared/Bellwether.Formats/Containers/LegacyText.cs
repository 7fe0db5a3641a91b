using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Bellwether.Core;
using UtfUnknown;

namespace Bellwether.Formats.Containers;

/// <summary>Tells the code page of text that is not UTF-8.</summary>
internal static class LegacyText
{
    private const int BytesSampled = 64 * 1024;
    private const int FewestLetterBytes = 60;
    private const float LeastConfidence = 0.95f;

    private static readonly string[] Common =
    [
        "cp949",
        "shift_jis",
        "gb18030",
        "big5",
        "windows-1251",
        "windows-1250",
        "windows-1252",
    ];

    // In Windows-1252 these are signs or unused. In a word, they are another code page's letters.
    private static readonly SearchValues<byte> NoLetters = SearchValues.Create(
        Convert.FromHexString("81838D8F909D9FA3A5AFB1B3B9BCBEBF")
    );

    /// <summary>Null for UTF-8, in which any stray bytes read as Western accents.</summary>
    public static Encoding? EncodingOf(string name, Stream content)
    {
        var sample = InvalidLines(content);
        if (LooksWestern(sample))
        {
            return null;
        }

        var best = CharsetDetector.DetectFromBytes(sample).Detected;
        if (
            best is { Confidence: >= LeastConfidence, Encoding: { IsSingleByte: false } found }
            && sample.Count(b => b > 127) >= FewestLetterBytes
        )
        {
            return found;
        }

        var likely = Common.Prepend(best?.Encoding?.WebName).OfType<string>().Distinct();
        throw BellwetherException.Question(
            $"{name}: it is not UTF-8 text, and its code page is not certain. Save it as "
                + "CSV UTF-8, or name the code page",
            [.. likely.Select(page => new[] { "--encoding", page })]
        );
    }

    /// <summary>.NET knows Windows' code pages by number, but not under names such as <c>cp949</c>.</summary>
    public static Encoding Named(string name) =>
        int.TryParse(name.ToLowerInvariant().Replace("cp", ""), provider: null, out var page)
        && CodePagesEncodingProvider.Instance.GetEncoding(page) is { } numbered
            ? numbered
            : Encoding.GetEncoding(name);

    // Western accents stand alone, or in a pair within a word. Other scripts make whole words of high bytes.
    private static bool LooksWestern(byte[] lines)
    {
        byte[] text = [0, .. lines, 0];
        for (var end = 1; end < text.Length; end++)
        {
            var start = end;
            while (text[end] > 127)
            {
                end++;
            }

            var run = text.AsSpan(start..end);
            var (afterLetter, beforeLetter) = (
                char.IsAsciiLetter((char)text[start - 1]),
                char.IsAsciiLetter((char)text[end])
            );
            var isWord = run.Length > 2 || (run.Length == 2 && !afterLetter && !beforeLetter);
            if (isWord || (beforeLetter && run.ContainsAny(NoLetters)))
            {
                return false;
            }
        }

        return true;
    }

    private static byte[] InvalidLines(Stream content)
    {
        var (buffer, kept) = (new byte[1 << 20], 0);
        List<byte> sample = [];
        while (
            sample.Count < BytesSampled
            && kept + content.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false)
                is var length
                    and > 0
        )
        {
            // A letter may be cut where the buffer ends, so what follows its last ASCII byte waits for the next.
            var ascii = buffer.AsSpan(0, length).LastIndexOfAnyInRange((byte)0, (byte)127);
            var whole = buffer.AsSpan(0, length < buffer.Length || ascii < 0 ? length : ascii + 1);
            if (!Utf8.IsValid(whole))
            {
                foreach (var line in ((ReadOnlySpan<byte>)whole).Split((byte)'\n'))
                {
                    sample.AddRange(Utf8.IsValid(whole[line]) ? [] : [.. whole[line], (byte)'\n']);
                }
            }

            kept = length - whole.Length;
            buffer.AsSpan(whole.Length, kept).CopyTo(buffer);
        }

        return [.. sample];
    }
}
