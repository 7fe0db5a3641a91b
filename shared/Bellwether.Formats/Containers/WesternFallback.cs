using System.Text;

namespace Bellwether.Formats.Containers;

/// <summary>
/// Reads a byte that is not UTF-8 as Windows-1252, as Excel saves it in the Americas and western Europe. Accents there
/// stand alone or in pairs; a longer run is another script, whose code page cannot be told from its bytes.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    private const int LongestRun = 2;
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The first letter that was read this way.</summary>
    public string? Example { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string _letters = "";
        private int _next;
        private int _run;
        private int _runEnd;

        public override int Remaining => _letters.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (_run, _runEnd) = ((index == _runEnd ? _run : 0) + bytesUnknown.Length, index + bytesUnknown.Length);
            (_letters, _next) = (Western.GetString(bytesUnknown), 0);
            owner.Example ??= _letters;
            return _run <= LongestRun ? true : throw new DecoderFallbackException();
        }

        public override char GetNextChar() => Remaining > 0 ? _letters[_next++] : '\0';

        public override bool MovePrevious() => _next > 0 && --_next >= 0;
    }
}
