using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>
/// Gathers what a reader finds in one file and makes releases of it. A publisher's feed is forgiven: of two values under one key the larger
/// stands, since reports grow more complete, and the conflict is reported. In a user's file the same is an error.
/// </summary>
internal sealed class Intake(Table table, string source, ReadOptions options)
{
    private readonly int? _asOfColumn = table.Find("as_of");
    private readonly Dictionary<(Vintage Vintage, string Signal), List<Point>> _points = [];
    private readonly Dictionary<string, Step> _steps = [];
    private readonly Dictionary<string, int> _firstLines = [];
    private readonly List<(Vintage Vintage, Place Place, int Line)> _places = [];
    private readonly List<(Vintage Vintage, StaticValue Value, int Line)> _statics = [];
    private readonly List<(Vintage Vintage, Flow Flow, int Line)> _flows = [];
    private readonly List<Exclusion> _exclusions = [];
    private readonly SortedDictionary<string, (int Count, string Example)> _tallies = new(StringComparer.Ordinal);

    public ReadOptions Options { get; } = options;

    /// <summary>Whether the file is a list of exclusions, which may be empty: that withdraws the previous list.</summary>
    public bool ListsExclusions { get; set; }

    public IEnumerable<string> Notes => _tallies.Select(tally => $"{tally.Key}: {Text.Readable(tally.Value.Count)} (such as {tally.Value.Example})");

    private Vintage Dated => RowVintage ?? FileVintage;

    private Vintage FileVintage => Options.Given == default ? new(Options.Today) : Options.Given;

    private Vintage Undated => RowVintage ?? new(Options.Given.Date);

    private Vintage? RowVintage => _asOfColumn is { } column ? new(table.DateAt(column)) : null;

    /// <summary>Adds a value, or NaN for a missing one. With no <paramref name="step"/>, the signal's dates decide it.</summary>
    public void Add(string signal, Step? step, string location, DateOnly date, double value)
    {
        if (step is { } known)
        {
            _steps[signal] = known;
        }

        (CollectionsMarshal.GetValueRefOrAddDefault(_points, (Dated, signal), out _) ??= []).Add(new(Seen(location), date, value, table.Line));
    }

    /// <summary>Adds a place. One that comes with a release's counts is known from that release on; a table's holds at all dates.</summary>
    public void AddPlace(Place place) =>
        _places.Add((Sources.IsLocationTable(source) ? Undated : new(Dated.Date), place with { Code = Seen(place.Code) }, table.Line));

    public void AddStatic(string name, string location, double value) => _statics.Add((Undated, new(name, Seen(location), value), table.Line));

    public void AddFlow(Flow flow) => _flows.Add((Undated, flow with { From = Seen(flow.From), To = Seen(flow.To) }, table.Line));

    public void AddExclusion(Exclusion exclusion) => _exclusions.Add(exclusion with { Location = Seen(exclusion.Location) });

    /// <summary>Forgets a column that turned out to hold labels; its empty cells had been added as missing values.</summary>
    public void PassOver(string signal, string heading)
    {
        _points.Keys.Where(key => key.Signal == signal).ToList().ForEach(key => _points.Remove(key));
        Tally("Columns of text passed over", heading);
    }

    public void Skip(string place) => Tally("Rows skipped for places that are not forecast", place.Length > 0 ? place : "one with no code");

    public void Tally(string what, string example) =>
        _tallies[what] = _tallies.TryGetValue(what, out var tally) ? (tally.Count + 1, tally.Example) : (1, example);

    public IReadOnlyList<Release> Releases()
    {
        var codes = source == Sources.Table ? UserLocations.Resolve(_firstLines, table, Options.Dataset) : _firstLines.Keys.ToDictionary(code => code);
        var steps = _points.GroupBy(pair => pair.Key.Signal, pair => pair.Value).ToDictionary(signal => signal.Key, signal => StepOf(signal.Key, signal));
        var exclusions = _exclusions
            .Select(point => point with { Location = codes[point.Location] })
            .Distinct()
            .OrderBy(point => $"{point.Signal} {point.Location} {point.Date.Iso()} {point.Reason}", StringComparer.Ordinal);
        return
        [
            .. from pair in _points
            let series = pair
                .Value.GroupBy(point => codes[point.Location])
                .ToDictionary(place => place.Key, place => SeriesOf(pair.Key.Signal, steps[pair.Key.Signal], place))
            select new SeriesRelease(source, pair.Key.Vintage, pair.Key.Signal, steps[pair.Key.Signal], series),
            .. from row in _places
            group (row.Place with { Code = codes[row.Place.Code] }, row.Line) by row.Vintage into release
            select new PlacesRelease(source, release.Key, Unique(release, place => place.Code)),
            .. from row in _statics
            group (row.Value with { Location = codes[row.Value.Location] }, row.Line) by row.Vintage into release
            select new StaticRelease(source, release.Key, Unique(release, value => $"{value.Name} of {value.Location}")),
            .. from row in _flows
            group (row.Flow with { From = codes[row.Flow.From], To = codes[row.Flow.To] }, row.Line) by row.Vintage into release
            select new FlowsRelease(source, release.Key, Unique(release, flow => $"{flow.Name} from {flow.From} to {flow.To}")),
            .. ListsExclusions ? [new ExclusionsRelease(source, new(FileVintage.Date), [.. exclusions])] : Array.Empty<Release>(),
        ];
    }

    private string Seen(string location)
    {
        _firstLines.TryAdd(location, table.Line);
        return location;
    }

    // Dates that all fall on one weekday are weeks. One date alone could be either, and weekly totals read as days would be seven times too large.
    private Step StepOf(string signal, IEnumerable<List<Point>> releases)
    {
        if (_steps.TryGetValue(signal, out var declared))
        {
            return declared;
        }

        // A weekly column in a daily table is empty on six days in seven, so empty cells count only when there are too few others.
        var points = releases.SelectMany(release => release);
        var dates = points.Where(point => !double.IsNaN(point.Value)).Select(point => point.Date).ToHashSet();
        dates = dates.Count >= 3 ? dates : [.. points.Select(point => point.Date)];
        return Options.Step
            ?? (
                dates.Count == 1
                    ? throw table.FileError($"'{signal}' has one date only, which does not show whether it is daily or weekly; pass --step day or --step week")
                : dates.DistinctBy(date => date.DayOfWeek).Count() == 1 ? Step.Week
                : Step.Day
            );
    }

    private Series SeriesOf(string signal, Step step, IGrouping<string, Point> points)
    {
        var (start, end) = (OnGrid(points.Min(point => point.Date)), OnGrid(points.Max(point => point.Date)));
        var values = new double[end.DaysSince(start) / step.Days() + 1];
        var lines = new int[values.Length];
        Array.Fill(values, double.NaN);
        foreach (var point in points.Where(point => !double.IsNaN(point.Value)))
        {
            var date = OnGrid(point.Date);
            var i = date.DaysSince(start) / step.Days();
            if (date != point.Date)
            {
                Tally($"Dates moved to the {Options.Dataset.WeekEnd} that ends their week", point.Date.Iso());
            }

            if (!double.IsNaN(values[i]) && values[i] != point.Value)
            {
                Conflict($"{signal} of {points.Key} on {date.Iso()}", lines[i], point.Line);
            }

            (values[i], lines[i]) = (double.MaxNumber(values[i], point.Value), point.Line);
        }

        return new(start, step, values);

        DateOnly OnGrid(DateOnly date) => step == Step.Week ? date.EndOfWeek(Options.Dataset.WeekEnd) : date;
    }

    private List<T> Unique<T>(IEnumerable<(T Item, int Line)> rows, Func<T, string> keyOf)
        where T : IEquatable<T>
    {
        var kept = new SortedDictionary<string, (T Item, int Line)>(StringComparer.Ordinal);
        foreach (var row in rows)
        {
            var key = keyOf(row.Item);
            if (!kept.TryAdd(key, row) && !kept[key].Item.Equals(row.Item))
            {
                throw TwoValues(key, kept[key].Line, row.Line);
            }
        }

        return [.. kept.Values.Select(row => row.Item)];
    }

    private void Conflict(string key, int firstLine, int line)
    {
        if (source == Sources.Table)
        {
            throw TwoValues(key, firstLine, line);
        }

        Tally("Keys with two values, of which the larger was kept", key);
    }

    private BellwetherException TwoValues(string key, int firstLine, int line) =>
        table.ErrorAt(line, $"{key} already has another value on line {firstLine}; remove one of the two rows");

    private readonly record struct Point(string Location, DateOnly Date, double Value, int Line);
}
