using Bellwether.Core;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Finds the stored place or signal that a name in a file goes on from.</summary>
internal sealed class Continuations(Table table, ReadOptions options)
{
    private const int MostCompared = 1_000_000;

    public string OfSignal(string name)
    {
        var old = Pairs(table.Mapping.SameSignals, "--same-signal")
            .FirstOrDefault(pair => Text.Hyphenated(pair.New) == name)
            .Old;
        if (old is null)
        {
            var alike = options
                .Signals.Select(signal => signal.Name)
                .Where(stored => Spellings.KeyOf(stored) == Spellings.KeyOf(name))
                .ToList();
            return alike is [var only] && !table.Keys.Contains(only) ? Joined(name, only, "signal") : name;
        }

        return options.Signals.Any(signal => signal.Name == Text.Hyphenated(old))
            ? Joined(name, Text.Hyphenated(old), "signal")
            : throw BellwetherException.Unknown(
                Fault.NotFound,
                "signal",
                old,
                options.Signals.Select(signal => signal.Name)
            );
    }

    /// <summary>Changes each code that is another spelling of an earlier one, and asks about a near miss.</summary>
    /// <param name="overlap">Whether two locations have values for one date, which shows that they are two.</param>
    public void Join(Dictionary<string, string> codes, Func<string, string, bool> overlap)
    {
        foreach (
            var (written, old) in Pairs(table.Mapping.SamePlaces, "--same-place")
                .Where(pair => codes.ContainsKey(pair.New))
        )
        {
            codes[written] =
                options.Locations.Contains(old) || codes.ContainsKey(old)
                    ? Joined(written, codes.GetValueOrDefault(old, old), "location")
                    : throw BellwetherException.Unknown(
                        Fault.NotFound,
                        "location",
                        old,
                        options.Locations.Order(StringComparer.Ordinal)
                    );
        }

        var absent = options.Locations.Except(codes.Values).ToLookup(Spellings.KeyOf);
        var isNew = (string written) =>
            !options.Locations.Contains(codes[written]) && table.Mapping.NewPlaces?.Contains(written) != true;
        foreach (
            var alike in codes
                .Keys.OrderBy(isNew)
                .ThenBy(code => code, StringComparer.Ordinal)
                .GroupBy(Spellings.KeyOf)
                .Where(alike => alike.Key != "")
                .ToList()
        )
        {
            if (alike.Any(one => alike.Any(other => codes[one] != codes[other] && overlap(one, other))))
            {
                continue;
            }

            var code =
                isNew(alike.First()) && absent[alike.Key].ToList() is [var stored] ? stored : codes[alike.First()];
            alike.Where(isNew).ToList().ForEach(written => codes[written] = Joined(codes[written], code, "location"));
        }

        AskAboutNearMisses([.. codes.Keys.Where(isNew)], [.. options.Locations.Except(codes.Values)]);
    }

    private static IEnumerable<(string New, string Old)> Pairs(IReadOnlyList<string>? written, string flag) =>
        (written ?? []).Select(pair =>
            pair.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] old]
                ? (LabelText.Tidy(name), LabelText.Tidy(old))
                : throw BellwetherException.WrongCall(flag, $"{flag} is written NEW=OLD, not '{pair}'.")
        );

    private void AskAboutNearMisses(List<string> added, List<string> absent)
    {
        var misses =
            from name in (long)added.Count * absent.Count <= MostCompared ? added : []
            where !name.Any(char.IsDigit) || name.Any(char.IsLower)
            from stored in absent
            where Spellings.AreNear(name, stored)
            orderby name, stored
            select (name, stored);
        if (misses.FirstOrDefault() is ({ } near, { } old))
        {
            throw table.Question(
                $"'{near}' is a new location, and '{old}', which the dataset has, is not in this file. "
                    + $"Are they the same",
                ["--same-place", $"{near}={old}"],
                ["--new-place", near]
            );
        }
    }

    private string Joined(string name, string old, string kind)
    {
        if (name != old)
        {
            table.Remarks.Tally($"Other names of a {kind}, which are joined with it", $"'{name}' is '{old}'");
        }

        return old;
    }
}
