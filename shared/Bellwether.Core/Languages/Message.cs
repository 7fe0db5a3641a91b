using System.Runtime.CompilerServices;
using System.Text;

namespace Bellwether.Core.Languages;

/// <summary>
/// An English sentence with figures in it, taken apart so that it can be put together in another language. A hole is
/// named for its variable, or by what follows a colon: <c>$"It is {Level(value):level} on {date}."</c> is the message
/// "It is {level} on {date}.".
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Message(int literalLength, int formattedCount)
{
    private readonly StringBuilder _template = new(literalLength + 12 * formattedCount);
    private readonly List<(string Name, object? Value)> _holes = new(formattedCount);

    public string Template => _template.ToString();

    public IReadOnlyList<(string Name, object? Value)> Holes => _holes;

    public void AppendLiteral(string text) => _template.Append(text);

    public void AppendFormatted<T>(
        T value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string variable = ""
    )
    {
        _template.Append('{').Append(format ?? variable).Append('}');
        _holes.Add((format ?? variable, value));
    }
}
