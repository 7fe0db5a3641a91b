using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Outlines;
using Bellwether.Formats.Reading;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Dhis2;

/// <summary>One data element of a DHIS2 server, as the releases that a file with the same figures would give.</summary>
internal sealed class Dhis2Feed(Dhis2Client client)
{
    private const string Format = "a data element of DHIS2";

    /// <param name="element">With <paramref name="population"/>, a name or an id.</param>
    public async Task<Feed> FindAsync(
        string element,
        int level,
        string? population,
        string? signal,
        CancellationToken cancel
    )
    {
        await client.CheckCalendarAsync(cancel);
        var found = await DataElement.FindAsync(client, element, "--dhis2", cancel);
        var people = population is null
            ? null
            : await DataElement.FindAsync(client, population, "--dhis2-population", cancel);
        found.Periods();
        return new(
            $"dhis2-{found.Id}",
            client.Api,
            FeedProtocol.Dhis2,
            signal ?? LabelText.Shortened(Text.Hyphenated(found.Name), 60),
            Source: "dhis2"
        )
        {
            Dhis2 = new(found.Id, level, people?.Id),
        };
    }

    public async Task<FileContents> ReadAsync(Feed feed, DateOnly today, CancellationToken cancel)
    {
        if (feed.Url != client.Api)
        {
            throw BellwetherException.BadData(
                $"It was added from {feed.Url.Host}, and {Dhis2Server.UrlVariable} now names another server. "
                    + $"Add it again, or retire it."
            );
        }

        var (query, name) = (feed.Dhis2!, feed.Signal!);
        await client.CheckCalendarAsync(cancel);
        var element = await DataElement.FindAsync(client, query.Element, "--dhis2", cancel);
        var units = await client.ListAsync(
            "organisationUnits",
            $"filter=level:le:{query.Level}&fields=id,name,level,parent[id]",
            cancel
        );
        if (!units.Exists(unit => unit.TextOf("level") == Text.Exact(query.Level)))
        {
            throw BellwetherException.BadData(
                $"{client.Api.Host} has no organisation unit at level {query.Level}. Choose another with --dhis2-level."
            );
        }

        var (counts, received) = await SeriesAsync(
            element,
            query.Level,
            [.. units.Select(unit => unit.TextOf("id")!)],
            today,
            cancel
        );
        if (counts.Count == 0)
        {
            throw BellwetherException.BadData(
                $"'{element.Name}' has no value in its last years. See that the server's analytics tables have "
                    + $"been built."
            );
        }

        var periods = element.Periods();
        var places = await PlacesAsync(units, query, today, cancel);
        var guess = SignalGuesser.Describe(name, [.. counts.Values], element.IsCount ? ValuesAre.New : null);
        var reporting = new Signal(Completeness.SignalOf(name), Measure.Share, Role.Covariate)
        {
            Ceiling = 100,
            Unit = "percent",
            Topic = Signal.Reporting,
        };
        List<Release> releases =
        [
            new SeriesRelease(Sources.Table, new(today), name, periods.Step, counts),
            new PlacesRelease(Sources.Table, new(today), places),
        ];
        releases.AddRange(
            received.Count > 0
                ? [new SeriesRelease(Sources.Table, new(today), reporting.Name, periods.Step, received)]
                : []
        );
        List<string> notes = [.. NotesOn(received, places, counts.Values.Max(series => series.Newest)!.Value)];
        releases.AddRange(await OutlinesAsync(query.Level, notes, cancel));
        string[] understood =
        [
            $"'{element.Name}' is {name}, by {periods.Step.Name()}, for {Text.Count(counts.Count, "unit")} down "
                + $"to level {query.Level} (--dhis2-level changes that)",
        ];
        return new(
            feed.Name,
            Format,
            releases,
            notes,
            understood,
            Mapping.None,
            periods.Step == Step.Week ? periods.WeekEnd : null
        )
        {
            Signals =
            [
                element.IsCount || !guess.IsAdditive ? guess : guess with { Measure = Measure.Rate, OtherForm = null },
                .. received.Count > 0 ? new[] { reporting } : [],
            ],
        };
    }

    private static IEnumerable<string> NotesOn(Dictionary<string, Series> received, List<Place> places, DateOnly newest)
    {
        if (received.Count == 0)
        {
            yield return "Its forms are never marked complete, so a period with no value is missing, and never zero";
        }

        var dropped = places
            .Where(place => Completeness.Warning(received.GetValueOrDefault(place.Code), newest) is not null)
            .Select(place => place.Name ?? place.Code)
            .ToList();
        if (dropped.Count > 0)
        {
            yield return $"Reporting has dropped in {Language.English.Some(dropped)}";
        }
    }

    // DHIS2 stores no zeros. A unit with no value had no cases if it sent a report, and otherwise it is not known.
    private async Task<(Dictionary<string, Series> Counts, Dictionary<string, Series> Received)> SeriesAsync(
        DataElement element,
        int level,
        List<string> units,
        DateOnly today,
        CancellationToken cancel
    )
    {
        var periods = element.Periods();
        var (actual, expected) = ($"{element.DataSet}.ACTUAL_REPORTS", $"{element.DataSet}.EXPECTED_REPORTS");
        var dates = periods.Before(today);
        var values = await Dhis2Analytics.ReadAsync(
            client,
            [element.Id, actual, expected],
            dates.Select(periods.IdOf),
            level,
            units.Count,
            cancel
        );

        // The form may be older than this element of it.
        var withCases = values.Keys.Where(key => key.Item == element.Id).Select(key => key.Period).ToHashSet();
        var reported = values
            .Where(pair => pair.Key.Item == actual && pair.Value > 0)
            .Select(pair => pair.Key.Period)
            .ToHashSet();
        dates = [.. dates.SkipWhile(date => !withCases.Contains(periods.IdOf(date)))];
        dates = dates[
            ..(
                dates.FindLastIndex(date =>
                    withCases.Contains(periods.IdOf(date)) || reported.Contains(periods.IdOf(date))
                ) + 1
            )
        ];
        return (
            EachUnit(
                (unit, date) =>
                    ValueOf(element.Id, unit, date)
                    ?? (element.IsCount && ValueOf(actual, unit, date) > 0 ? 0 : Series.Blank)
            ),
            reported.Count == 0
                ? []
                : EachUnit(
                    (unit, date) =>
                        Math.Min(
                            100,
                            Math.Round(
                                100
                                    * (ValueOf(actual, unit, date) ?? 0)
                                    / (ValueOf(expected, unit, date) ?? double.NaN),
                                1
                            )
                        )
                )
        );

        double? ValueOf(string item, string unit, DateOnly date) =>
            values.TryGetValue((item, periods.IdOf(date), unit), out var value) ? value : null;

        Dictionary<string, Series> EachUnit(Func<string, DateOnly, double> valueOn) =>
            units
                .Where(_ => dates.Count > 0)
                .Select(unit =>
                    (unit, Series: Series.Build(dates[0], dates[^1], periods.Step, date => valueOn(unit, date)))
                )
                .Where(each => each.Series.Newest is not null)
                .ToDictionary();
    }

    // This year's populations are often entered late, so the newest of the last years is taken.
    private async Task<List<Place>> PlacesAsync(
        List<JsonElement> units,
        Dhis2Query query,
        DateOnly today,
        CancellationToken cancel
    )
    {
        string[] years = [.. Enumerable.Range(0, 5).Select(back => Text.Exact(today.Year - back))];
        var people = query.Population is { } id
            ? await Dhis2Analytics.ReadAsync(client, [id], years, query.Level, units.Count, cancel)
            : [];
        return
        [
            .. from unit in units
            let code = unit.TextOf("id")!
            let population = years
                .Select(year => people.GetValueOrDefault((query.Population!, year, code)))
                .FirstOrDefault(count => count > 0)
            select new Place(
                code,
                LabelText.Tidy(unit.TextOf("name") ?? code),
                population > 0 ? Math.Round(population) : null,
                unit.TryGetProperty("parent", out var parent) ? parent.TextOf("id") : null
            ),
        ];
    }

    // Facilities are points, and many units have no outline at all. The values are worth having without.
    private async Task<IReadOnlyList<Release>> OutlinesAsync(int level, List<string> notes, CancellationToken cancel)
    {
        try
        {
            var features = await client.GetAsync($"organisationUnits.geojson?level={level}", cancel);
            return new GeoJsonReader($"Level {level}").Read(new MemoryStream(Json.Write(features))).Releases;
        }
        catch (BellwetherException fault)
        {
            notes.Add($"There is no map. {fault.Message.TrimEnd('.')}");
            return [];
        }
    }
}
