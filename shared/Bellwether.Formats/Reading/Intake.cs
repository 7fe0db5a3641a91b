using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Gathers what a reader finds in one file, and makes releases of it.</summary>
internal sealed class Intake(Table table, string source, ReadOptions options)
{
    private readonly Lazy<int?> _releaseColumn = new(() =>
        table.IsConfidential ? null
        : source == Sources.Table ? ReleaseColumn.Of(table)
        : table.Find(Headings.AsOf)
    );
    private readonly Dictionary<string, (string Location, string Group)> _groups = [];
    private readonly Dictionary<(string Location, string Group), string> _groupKeys = [];
    private readonly SeriesBuilder _series = new(table, source, options.Dataset.WeekEnd, options.Steps);
    private readonly Dictionary<(Vintage Vintage, string Code), (DateOnly On, Place Place, int Line)> _described = [];
    private readonly Dictionary<string, int> _firstLines = [];
    private readonly List<(Vintage Vintage, Place Place, int Line)> _places = [];
    private readonly List<(Vintage Vintage, StaticValue Value, int Line)> _statics = [];
    private readonly List<(Vintage Vintage, Flow Flow, int Line)> _flows = [];
    private readonly List<(Threshold Threshold, int Line)> _thresholds = [];
    private readonly List<Exclusion> _exclusions = [];
    private PlaceCodes? _codes;

    public ReadOptions Options { get; } = options;

    /// <summary>
    /// Whether the file is a list of exclusions, which may be empty: that withdraws the previous list.
    /// </summary>
    public bool ListsExclusions { get; set; }

    /// <summary>The location that the reader itself has made the sum of the others.</summary>
    public string? AddedTotal { get; set; }

    /// <summary>What the reader of a line list knows of a signal, beyond its name and values.</summary>
    public Func<Signal, Signal> Describe { get; set; } = signal => signal;

    /// <summary>For each signal, what other cells of its rows say that it is.</summary>
    public Dictionary<string, string> Descriptions { get; } = [];

    /// <summary>A mapping that reads the file as it was read now.</summary>
    public Mapping Mapping { get; private set; } = table.Mapping;

    /// <summary>
    /// The same for the next file, which may have too few rows to show its conventions, and may fill a column that is
    /// empty here.
    /// </summary>
    public Mapping Remembered =>
        Mapping with
        {
            ValueColumns = table.Mapping.ValueColumns,
            DateOrder = Mapping.DateOrder ?? table.DateOrderSeen,
            Decimal = Mapping.Decimal ?? table.DecimalSeen,
        };

    public DayOfWeek? WeekEnd => _series.OwnWeekEnd;

    /// <summary>Whether its locations were taken for US ones. It is known once the releases have been made.</summary>
    public bool HasUsPlaces { get; private set; }

    /// <summary>What its signals are taken for. It is known once the releases have been made.</summary>
    public IReadOnlyList<Signal> Signals { get; private set; } = [];

    private Vintage Dated => RowVintage ?? FileVintage;

    private Vintage FileVintage => Options.Given == default ? new(Options.Today) : Options.Given;

    private Vintage Undated => RowVintage ?? new(Options.Given.Date);

    private Vintage? RowVintage => _releaseColumn.Value is { } column ? new(ReleaseColumn.DateIn(table, column)) : null;

    /// <summary>
    /// Adds a value, or NaN for a missing one. With no <paramref name="step"/>, the signal's dates decide it.
    /// </summary>
    /// <param name="released">The day on which the value was published, if not the file's.</param>
    public void Add(
        string signal,
        Step? step,
        string location,
        DateOnly date,
        double value,
        DateOnly? released = null
    ) => _series.Add(released is null ? Dated : new(released), signal, step, Seen(location), date, value);

    /// <summary>Adds a group's value to its location's, in a table that has no total of its own.</summary>
    public void AddToSum(string signal, Step? step, string location, DateOnly date, double value)
    {
        _series.Sums.Add(location);
        Add(signal, step, location, date, value);
    }

    /// <summary>What stands for one group of a location's people, wherever a location is added.</summary>
    public string GroupOf(string location, string group)
    {
        if (!_groupKeys.TryGetValue((location, group), out var key))
        {
            _groupKeys[(location, group)] = key = $"{Seen(location)}{PlaceScheme.GroupMark}{group}";
            _groups[key] = (location, group);
        }

        return key;
    }

    /// <summary>Takes what a user's headings say of their weeks and locations.</summary>
    public void Understand(WeekDates? weekDates, bool saysWeeks, PlaceCodes? codes, Mapping mapping) =>
        (_series.WeekDates, _series.SaysWeeks, _codes, Mapping) = (weekDates, saysWeeks, codes, mapping);

    /// <summary>
    /// Adds a place as one of its dated rows describes it. The newest row stands, and an earlier one fills in what that
    /// leaves empty.
    /// </summary>
    public void AddPlace(Place place, DateOnly on)
    {
        var (key, row) = ((Undated, Seen(place.Code)), (On: on, Place: place, table.Line));
        var other = _described.GetValueOrDefault(key, row);
        var order = (row.Place.Population is not null, row.On, row.Place.Population).CompareTo(
            (other.Place.Population is not null, other.On, other.Place.Population)
        );
        var (newer, older) =
            order > 0 || (order == 0 && string.CompareOrdinal(place.Name, other.Place.Name) > 0)
                ? (row, other)
                : (other, row);
        _described[key] = newer.Place.Name is null
            ? newer with
            {
                Place = newer.Place with { Name = older.Place.Name },
            }
            : newer;
    }

    /// <summary>
    /// Adds a place. One that comes with a release's counts is known from that release on; a table's holds at all
    /// dates.
    /// </summary>
    public void AddPlace(Place place) =>
        _places.Add(
            (
                source is Sources.Table or Publisher.JhuLookup or Publisher.Nssp ? Undated : new(Dated.Date),
                place with
                {
                    Code = Seen(place.Code),
                },
                table.Line
            )
        );

    public void AddStatic(string name, string location, double value) =>
        _statics.Add((Undated, new(name, Seen(location), value), table.Line));

    public void AddFlow(Flow flow) =>
        _flows.Add((Undated, flow with { From = Seen(flow.From), To = Seen(flow.To) }, table.Line));

    public void AddThreshold(Threshold threshold) =>
        _thresholds.Add((threshold with { Location = Seen(threshold.Location) }, table.Line));

    public void AddExclusion(Exclusion exclusion) =>
        _exclusions.Add(exclusion with { Location = Seen(exclusion.Location) });

    public void Skip(string place) =>
        table.Remarks.Tally(
            "Rows skipped for places that are not forecast",
            place.Length > 0 ? place : "one with no code"
        );

    public IReadOnlyList<Release> Releases()
    {
        var codes = StoredCodes();
        var series = Reviewed(_series.Releases(codes));
        _places.AddRange(
            _described
                .OrderByDescending(pair => pair.Value.On)
                .ThenBy(pair => pair.Key.Code, StringComparer.Ordinal)
                .DistinctBy(pair => (pair.Key.Vintage, codes[pair.Key.Code]))
                .Select(pair => (pair.Key.Vintage, pair.Value.Place, pair.Value.Line))
        );
        var exclusions = _exclusions
            .Select(point => point with { Location = codes[point.Location] })
            .Distinct()
            .OrderBy(
                point => $"{point.Signal} {point.Location} {point.Date.Iso()} {point.Reason}",
                StringComparer.Ordinal
            );
        return
        [
            .. series,
            .. source == Sources.Table ? InferredParents(series) : [],
            .. from row in _places
            group (WithCodes(row.Place, codes), row.Line) by row.Vintage into release
            select new PlacesRelease(source, release.Key, Unique(release, place => place.Code)),
            .. from row in _statics
            group (row.Value with { Location = codes[row.Value.Location] }, row.Line) by row.Vintage into release
            select new StaticRelease(
                source,
                release.Key,
                Unique(release, value => $"{value.Name} of {value.Location}")
            ),
            .. from row in _flows
            group (
                row.Flow with
                {
                    From = codes[row.Flow.From],
                    To = codes[row.Flow.To],
                },
                row.Line
            ) by row.Vintage into release
            select new FlowsRelease(
                source,
                release.Key,
                Unique(release, flow => $"{flow.Name} from {flow.From} to {flow.To}")
            ),
            .. ThresholdsWith(codes),
            .. ListsExclusions
                ? [new ExclusionsRelease(source, new(FileVintage.Date), [.. exclusions])]
                : Array.Empty<Release>(),
        ];
    }

    private Release[] ThresholdsWith(Dictionary<string, string> codes)
    {
        var rows = _thresholds.Select(row =>
            (row.Threshold with { Location = codes[row.Threshold.Location] }, row.Line)
        );
        return _thresholds.Count == 0
            ? []
            : [new ThresholdsRelease(source, Undated, Unique(rows, row => $"{row.Signal} {row.Location}".Trim()))];
    }

    private Dictionary<string, string> StoredCodes()
    {
        var places = _firstLines.Where(pair => !_groups.ContainsKey(pair.Key) && pair.Key != AddedTotal).ToDictionary();
        var named = _described.Values.Select(row => row.Place).Concat(_places.Select(row => row.Place));
        (var codes, HasUsPlaces) =
            source == Sources.Table
                ? UserLocations.Resolve(
                    places,
                    table,
                    Options,
                    new(table, Options.Dataset, _codes, named, _series.Signals)
                )
                : (places.Keys.ToDictionary(code => code), false);
        if (source == Sources.Table && !HasUsPlaces)
        {
            new Continuations(table, Options).Join(codes, _series.Signals.Count > 0 ? _series.Overlap : (_, _) => true);
        }

        var spellings = _groups
            .Values.Select(each => each.Group)
            .Order(StringComparer.Ordinal)
            .ToLookup(LabelText.Folded);
        foreach (var (key, (location, group)) in _groups)
        {
            codes[key] = $"{codes[location]}{PlaceScheme.GroupMark}{spellings[LabelText.Folded(group)].First()}";
        }

        if (AddedTotal is { } total)
        {
            codes[total] = total;
        }

        return codes;
    }

    private List<SeriesRelease> Reviewed(List<SeriesRelease> series)
    {
        if (source != Sources.Table || table.IsConfidential)
        {
            // A line list has every case that is known, so a day with no row had none.
            var guessed = SignalGuesser.Describe(series, Options.Mapping.Values);
            Signals = table.IsConfidential
                ? [.. guessed.Select(signal => Describe(signal) with { Absent = Absent.Zero, IsAbsentChosen = true })]
                : guessed;
            return series;
        }

        var review = new SignalReview(table, Options.Signals, _series.Signals, Descriptions);
        var reviewed = series
            .Where(release => release.Series.Count > 0)
            .GroupBy(release => release.Signal)
            .Select(review.Of)
            .ToList();
        Signals = reviewed.ConvertAll(each => each.Signal);
        return [.. reviewed.SelectMany(each => each.Releases)];
    }

    private static Place WithCodes(Place place, Dictionary<string, string> codes) =>
        place with
        {
            Code = codes[place.Code],
            Parent = place.Parent is { } parent ? codes.GetValueOrDefault(parent, parent) : null,
        };

    private IEnumerable<Release> InferredParents(List<SeriesRelease> series)
    {
        var fullest = series.MaxBy(release =>
            (release.Series.Count, release.Vintage.Date, !SignalGuesser.NamesRatio(release.Signal))
        );
        var scheme = HasUsPlaces ? UsPlaces.Scheme : PlaceScheme.Plain;
        if (fullest is null || (AddedTotal ?? TotalFinder.In(fullest, scheme)) is not { } total)
        {
            yield break;
        }

        table.Remarks.Tell($"'{total}' is taken for the total of the other locations, and is left out of their scores");
        var parts = fullest
            .Series.Keys.Where(code => code != total && scheme.Describe(code).Group is null)
            .Order(StringComparer.Ordinal);
        yield return new PlacesRelease(
            Sources.Inferred,
            default,
            [.. parts.Select(code => new Place(code, null, null, total))]
        );
    }

    private string Seen(string location)
    {
        if (_firstLines.TryAdd(location, table.Line))
        {
            Limits.Check(table.Name, _firstLines.Count, Limits.Locations, "locations");
        }

        return location;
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
                throw table.ErrorAt(
                    row.Line,
                    $"{key} already has another value on line {kept[key].Line}; remove one of the two rows, "
                        + "or if it is a series name its --date-column"
                );
            }
        }

        return [.. kept.Values.Select(row => row.Item)];
    }
}
