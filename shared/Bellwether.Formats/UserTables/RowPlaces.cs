using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>Where a table's rows get their locations from, and the locations' names and populations.</summary>
internal sealed class RowPlaces
{
    private readonly Table _table;
    private readonly int? _name;
    private readonly int? _population;
    private readonly int? _parent;
    private readonly int? _group;

    /// <param name="taken">Columns that have another role.</param>
    /// <param name="chosen">The columns of locations, where the rows have shown that the headings mislead.</param>
    public RowPlaces(Table table, IReadOnlyCollection<int> taken, IReadOnlyList<int>? chosen = null)
    {
        _table = table;
        _parent = table.Find(Headings.Parent);
        _group = _parent is null ? null : table.Find("group");
        var mapping = table.Mapping;
        var free = table.Columns.Except(taken).Where(column => column != _parent && column != _group).ToList();
        var labels = free.Where(column => table.Survey[column].IsText).ToList();
        labels = labels.Count > 1 && labels.FindAll(column => !HoldsKinds(column)) is [_, ..] places ? places : labels;
        var isBesideKinds = labels.Count < free.Count(column => table.Survey[column].IsText);
        var named = labels
            .Where(column =>
                Headings.Place.IsMatch(table.Keys[column]) || Headings.WidePlace.IsMatch(table.Keys[column])
            )
            .ToList();
        named = named.Count == 0 && isBesideKinds && labels is [var only] ? [only] : named;
        var headed =
            chosen is not null ? chosen
            : mapping.LocationColumns is { } given
                ? [.. given.Select(heading => table.Named(heading, "--location-column"))]
            : mapping.Columns == ColumnsAre.Locations || mapping.Location is not null ? []
            : (table.Find(Headings.Location) ?? CodeAmong(free)) is { } code ? [code]
            : named.Count > 0 ? Finest(named)
            : (IReadOnlyList<int>?)NumberedAmong(free);
        Columns = headed ?? OnlyVarying(labels);
        IsGuessed = headed is null && Columns.Count > 0;
        _population = mapping.PopulationColumn is { } people
            ? table.Named(people, "--population-column")
            : table.Find("population")
                ?? free.Where(column => Headings.Population.IsMatch(table.Keys[column])).FirstOrNull();
        _name = table.Find(Headings.Name) ?? NameBeside(named);

        // A wider place's name and population are not those of the places in it.
        if (chosen is [_, ..])
        {
            _name = _name is { } name && !chosen.Contains(name) && table.Determines([name], chosen) ? name : null;
            _population = _population is { } column && table.Survey[column].Varies ? column : null;
        }
    }

    /// <summary>Whether no heading or flag says that they are locations.</summary>
    public bool IsGuessed { get; }

    /// <summary>Those that make up a location's code; none if the rows do not say where they are.</summary>
    public IReadOnlyList<int> Columns { get; }

    public IEnumerable<int> Taken => Columns.Concat(new[] { _name, _population, _parent, _group }.OfType<int>());

    public bool Describes => (_name ?? _population ?? _parent ?? _table.Mapping.Population) is not null;

    /// <summary>What the heading says of the codes: that they are US ones, that they are not, or nothing.</summary>
    public PlaceCodes? Codes =>
        Columns is not [var column] || Headings.Location.Contains(_table.Keys[column]) ? null
        : _table.Keys[column] is var key
        && (
            _table.Survey[column].IsNumeric
                ? Headings.UsCode.IsMatch(key)
                : key.StartsWith("state", StringComparison.Ordinal) || key.Contains("fips")
        )
            ? PlaceCodes.Us
        : key.StartsWith("state", StringComparison.Ordinal) ? null
        : key.Contains("country") || (key.Contains("county") != _table.Survey[column].IsNumeric) ? PlaceCodes.Own
        : null;

    public string Description =>
        $"Locations: {_table.List(Columns)}"
        + (IsGuessed ? " (if it names what is counted, pass it to --signal-column)" : "")
        + (_name is { } name ? $"; names: '{_table.Header[name]}'" : "")
        + (_population is { } people ? $"; populations: '{_table.Header[people]}'" : "");

    public string Code() =>
        LabelText.Shortened(
            Columns is [var only] ? _table.TextAt(only) : string.Join(", ", Columns.Select(_table.TextAt)),
            LabelText.LongestCode
        );

    public Place Describe(string code)
    {
        var people = _population is { } column ? _table.ValueAt(column) : _table.Mapping.Population ?? double.NaN;
        if (people <= 0)
        {
            _table.Remarks.Tally("Populations of zero or less, read as unknown", $"line {_table.Line}");
        }

        return new(code, TextIn(_name), people > 0 ? people : null, TextIn(_parent), TextIn(_group));

        string? TextIn(int? cell) => cell is { } at && !_table.IsMissing(at) ? _table.TextAt(at) : null;
    }

    // A column such as geography_level, which says what kind of place each row is about.
    private bool HoldsKinds(int column) =>
        _table.Survey[column].Labels is { Count: < 10 } labels
        && (
            labels.All(Headings.IsKindOfPlace)
            || _table.Keys[column].Split('-') is [_, .., "type" or "level" or "kind" or "resolution"]
        );

    // Beside a column of codes, the column that names the same places: a state's name is no county's.
    private int? NameBeside(List<int> named) =>
        Columns is [var code] && _table.Survey[code] is { IsNumeric: true } codes
            ? named
                .Where(column =>
                    _table.Survey[column].Varies == codes.Varies
                    && Headings.WidePlace.IsMatch(_table.Keys[column]) == codes.Most < 100
                )
                .FirstOrNull()
            : null;

    // Of a state's code and a county's, the longer.
    private int? CodeAmong(List<int> free) =>
        free.Where(column => Headings.UsCode.IsMatch(_table.Keys[column]))
            .OrderByDescending(column => _table.Survey[column].Most)
            .FirstOrNull();

    // A heading such as "district" over numbers. "North District" is a place's own column, and "county cases" a signal.
    private int[]? NumberedAmong(List<int> free) =>
        free.Where(column =>
                _table.Keys[column].Replace("-id", "").Replace("-code", "").Replace("-number", "") is var key
                && key != ""
                && (Headings.Place.Match(key).Value == key || Headings.WidePlace.Match(key).Value == key)
            )
            .Select(column => new[] { column })
            .FirstOrDefault();

    // Counties' names recur from state to state, so a state that varies is kept beside them.
    private int[] Finest(List<int> named)
    {
        var wide = named.ToLookup(column => Headings.WidePlace.IsMatch(_table.Keys[column]));
        var finest = (wide[false].Any() ? wide[false] : named).MaxBy(column => _table.Survey[column].Texts);
        var most = named.MaxBy(column => _table.Survey[column].Texts);
        return wide[true].Contains(most)
            && _table.Survey[most].Texts > _table.Survey[finest].Texts
            && !_table.Keys[finest].Contains("county")
                ? [most]
            : wide[false].Any() ? [finest, .. wide[true].Where(column => _table.Survey[column].Varies).Take(1)]
            : [finest];
    }

    // A column of remarks is mostly empty, and one of locations never is.
    private int[] OnlyVarying(List<int> labels)
    {
        var rows = _table.Survey.Max(survey => survey.Filled);
        var varying = labels
            .Where(column =>
                _table.Survey[column] is { Varies: true } survey
                && survey.Filled == rows
                && !Headings.Remark.IsMatch(_table.Keys[column])
            )
            .ToList();
        // A name and its codes say the same, and the name has the most letters.
        var areOne =
            varying.Count > 1
            && _table.Distinct(varying) < rows
            && varying.TrueForAll(column => _table.Survey[column].Labels.Count == _table.Distinct(varying));
        varying = areOne
            ?
            [
                varying.MaxBy(column =>
                    _table.Survey[column].Labels.Sum(label => label.Count(char.IsLower) - 3 * label.Count(char.IsDigit))
                ),
            ]
            : varying;
        return varying.Count <= 1
            ? [.. varying]
            : throw _table.Question(
                $"any of {_table.List(varying)} could hold the locations (--location names the only one)",
                "--location-column",
                varying.Select(column => _table.Header[column])
            );
    }
}
