using Bellwether.Core;

namespace Bellwether.Formats.Tables;

/// <summary>
/// What the user is told about a file: how it was understood, and what was skipped or settled on the way.
/// </summary>
internal sealed class Remarks
{
    private readonly List<string> _understood = [];
    private readonly SortedDictionary<string, (int Count, string Example)> _tallies = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Understood => _understood;

    public IEnumerable<string> Notes =>
        _tallies.Select(tally => $"{tally.Key}: {Text.Readable(tally.Value.Count)} (such as {tally.Value.Example})");

    public void Tell(string understanding)
    {
        if (!_understood.Contains(understanding))
        {
            _understood.Add(understanding);
        }
    }

    public void Tally(string what, string example) =>
        _tallies[what] = _tallies.TryGetValue(what, out var tally) ? (tally.Count + 1, tally.Example) : (1, example);
}
