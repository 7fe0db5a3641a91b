using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Holds one signal of a user's table against its own values, and settles what they mean.</summary>
/// <param name="known">The dataset's signals so far.</param>
internal sealed class SignalReview(
    Table table,
    IReadOnlyList<Signal> known,
    IReadOnlyCollection<string> inFile,
    IReadOnlyDictionary<string, string> descriptions
)
{
    private const double LeastBeforePlaceholders = 20;

    public (Signal Signal, List<SeriesRelease> Releases) Of(IEnumerable<SeriesRelease> written)
    {
        var releases = WithWholeRevisions([.. written.OrderBy(release => release.Vintage.Date)]);
        var places = LaidOver(releases);
        var signal = Described(releases[0].Signal, places);
        releases = releases.ConvertAll(release => release with { Signal = signal.Name });
        if (signal is not { Measure: Measure.Count })
        {
            return (signal, releases);
        }

        var absent = new AbsentRows(table, signal.Name, places);
        var isSettled = signal.IsAbsentChosen || signal.Absent != Absent.Missing;
        if ((table.Mapping.Absent ?? (isSettled ? signal.Absent : absent.Guess())) is { } meaning)
        {
            absent.Say(meaning);
            signal = signal with
            {
                Absent = meaning,
                IsAbsentChosen = signal.IsAbsentChosen || table.Mapping.Absent is not null,
            };

            // What was settled for earlier files says nothing of this one's empty cells.
            var isSaidOfThisFile = table.Mapping.Absent is not null || !isSettled || meaning == Absent.Covered;
            var emptyIsAbsent = meaning switch
            {
                Absent.Missing => false,
                Absent.Zero when absent.EmptyCellsMayBeZero => true,
                Absent.Zero when table.Mapping.Absent is not null => !table.SuppressesCells,
                _ => absent.AreEmptyCells && isSaidOfThisFile,
            };
            releases = emptyIsAbsent
                ? releases.ConvertAll(release => Changed(release, (_, value) => value.Or(double.NaN)))
                : releases;
        }

        return (signal, releases.ConvertAll(WithoutPlaceholders));
    }

    // An index or a change in percent may be revised by any amount, and is never reported in parts.
    private static bool AreCounts(SeriesRelease release)
    {
        var values = release.Series.Values.SelectMany(series => series.Known).ToList();
        return 10 * values.Count(point => point.Value < 0 || !double.IsInteger(point.Value)) <= values.Count;
    }

    private static List<Series> LaidOver(List<SeriesRelease> releases) =>
        [
            .. releases
                .SelectMany(release => release.Series)
                .GroupBy(pair => pair.Key, pair => pair.Value)
                .Select(layers => Series.Overlay([.. layers])),
        ];

    private static SeriesRelease Changed(SeriesRelease release, Func<DateOnly, double, double> change) =>
        With(release, release.Series.ToDictionary(pair => pair.Key, pair => pair.Value.Map(change)));

    private static SeriesRelease With(SeriesRelease release, Dictionary<string, Series> series) =>
        new(release.Source, release.Vintage, release.Signal, release.Step, series);

    private Signal Described(string name, List<Series> places)
    {
        var said = table.Mapping.Values;
        if (
            known.FirstOrDefault(signal => signal.Name == name || (said is null && signal.Heading == name)) is
            { } stored
        )
        {
            return stored.Measure == Measure.Total && !stored.Restarts
                ? stored with
                {
                    Restarts = new RunningTotals(places).Restart,
                }
                : stored;
        }

        var guess = SignalGuesser.Describe(name, places, said);
        if (guess.Measure is not (Measure.Count or Measure.Total))
        {
            return guess;
        }

        // A heading that runs its words together may hide that it is a rate.
        if (
            said is null
            && guess.Measure == Measure.Count
            && SignalGuesser.Describe(SignalNaming.WordsOf(table, name), places, null) is { IsAdditive: false } rate
        )
        {
            return rate with { Name = name };
        }

        var totals = new RunningTotals(places);
        if (guess.Measure == Measure.Total)
        {
            return guess with
            {
                Restarts =
                    totals.Restart
                    || table.Header.Any(heading =>
                        SignalNaming.SaysYearToDate(heading) && SignalNaming.AsTotal(Text.Hyphenated(heading)) == name
                    ),
            };
        }

        if (
            said is null
            && MeasureEvidence.Against(guess, descriptions.GetValueOrDefault(name, ""), places, totals.HardlyFall)
                is var (measured, reason)
        )
        {
            var kind = measured.Measure == Measure.Census ? "people at one time" : "a rate";
            table.Remarks.Tell(
                $"Check: {name} is read as {kind}, and is never added over time, since {reason} (--values new "
                    + $"changes that)"
            );
            return measured;
        }

        if (said is not null || !totals.AreMeantBy(table, name, isAlone: inFile.Count == 1))
        {
            return guess;
        }

        var total = inFile.Contains(SignalNaming.AsTotal(name))
            ? SignalNames.TotalOf(name)
            : SignalNaming.AsTotal(name);
        return inFile.Contains(total)
            ? guess
            : SignalGuesser.Describe(total, places, said) with
            {
                Restarts = totals.Restart,
                Heading = name,
            };
    }

    // Revised figures mostly stay or rise. If they mostly fall by much, each may be only the newly reported cases.
    private List<SeriesRelease> WithWholeRevisions(List<SeriesRelease> releases)
    {
        if (
            releases.Count == 1
            || table.Mapping.Revisions == Revisions.Whole
            || (table.Mapping.Revisions is null && !AreCounts(releases[^1]))
        )
        {
            return releases;
        }

        var adds = table.Mapping.Revisions == Revisions.Added;
        var (revised, halved) = (0, 0);
        Dictionary<(string Location, DateOnly Date), double> soFar = [];
        var whole = releases.ConvertAll(release =>
            With(
                release,
                release.Series.ToDictionary(
                    pair => pair.Key,
                    pair => pair.Value.Map((date, value) => Revise(pair.Key, date, value))
                )
            )
        );
        return adds || halved < 5 || 4 * halved < revised
            ? whole
            : throw table.Question(
                $"later releases of '{releases[0].Signal}' are often far lower. Does "
                    + "each hold the whole figure, or only "
                    + "what was added since the last",
                "--revisions",
                "whole",
                "added"
            );

        double Revise(string location, DateOnly date, double value)
        {
            if (double.IsNaN(value))
            {
                return value;
            }

            var before = soFar.GetValueOrDefault((location, date));
            revised += before > 0 ? 1 : 0;
            halved += value < 0.7 * before ? 1 : 0;
            return soFar[(location, date)] = adds ? before + value : value;
        }
    }

    // A template that is ingested late has no future rows left, but its zeros still begin at once and everywhere.
    private SeriesRelease WithoutPlaceholders(SeriesRelease release)
    {
        var lastCase = release.Series.Values.Max(series =>
            Array.FindLastIndex(series.Values.ToArray(), value => value > 0) is var index and >= 0
                ? series.DateAt(index)
                : (DateOnly?)null
        );
        if (
            lastCase is not { } last
            || release.Step.Between(last, release.Newest!.Value) < (release.Step == Step.Day ? 7 : 2)
            || release.Series.Values.Sum(series => series[last].Or(0)) < LeastBeforePlaceholders
            || table.Mapping.Absent == Absent.Zero
        )
        {
            return release;
        }

        table.Remarks.Tell(
            $"Check: {release.Signal} drops to zero everywhere after {last.Iso()}. Those zeros are taken for a "
                + "template's, and left out (--absent zero keeps them)"
        );
        return Changed(release, (date, value) => date > last ? Series.Blank : value);
    }
}
