using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// The columns that divide one location's rows for one date, such as age and sex. Each is kept as groups if the user
/// asks, else read at its total, else added up if the user asks and that is sound. Otherwise it is a question.
/// </summary>
internal sealed class Strata
{
    private const int LabelsOffered = 4;
    private const int FewestDates = 4;

    private readonly Table _table;
    private readonly List<(int Column, string Total)> _totals = [];
    private readonly int? _group;
    private readonly string? _groupTotal;

    /// <param name="key">The columns of dates, places and signals.</param>
    public Strata(Table table, IReadOnlyList<int> columns, IReadOnlyList<int> key, IReadOnlyList<int> values)
    {
        _table = table;
        _group = table.Mapping.GroupColumn is { } heading ? table.Named(heading, "--group-column") : null;
        foreach (var column in columns)
        {
            var (name, labels) = (table.Header[column], table.Survey[column].Labels);
            var total = labels.Where(GroupLabels.IsTotal).MinBy(label => label.Length)
                ?? SumOfTheOthers(column, [.. key, .. columns.Except([column])], values);
            if (column == _group)
            {
                (_groupTotal, AddsGroups) = (total, total is null && !GroupLabels.Overlap(labels));
                var whole =
                    total is not null ? $"'{total}' is their total"
                    : AddsGroups ? "their counts are added for a total"
                    : "they overlap, so there is no total";
                table.Remarks.Tell($"Groups: '{name}'; {whole}");
            }
            else if (total is not null)
            {
                _totals.Add((column, total));
                table.Remarks.Tell(
                    $"'{name}' divides the rows. Only its total, '{total}', is read (--group-column keeps the groups)"
                );
            }
            else if (table.Mapping.Duplicates == Duplicates.Sum && !GroupLabels.Overlap(labels))
            {
                AddsRows = true;
                table.Remarks.Tell($"'{name}' divides the rows, which are added up");
            }
            else if (table.Mapping.Duplicates is null or Duplicates.Sum)
            {
                var offered = labels
                    .Order(StringComparer.Ordinal)
                    .Take(LabelsOffered)
                    .Select(label => new[] { "--where", $"{name}={label}" });
                var overlap = GroupLabels.Overlap(labels) ? ", whose bands overlap" : "";
                throw table.Question(
                    $"'{name}' divides its rows into {Text.Count(labels.Count, "group")}{overlap}, and "
                        + "none is a total. Keep them all, or choose one",
                    _group is null
                        ?
                        [
                            ["--group-column", name],
                            .. offered,
                            .. GroupLabels.AreIn(table, column) ? [] : new[] { new[] { "--signal-column", name } },
                        ]
                        : [.. offered]
                );
            }
        }
    }

    /// <summary>Whether a location's own counts are to be made by adding its groups'.</summary>
    public bool AddsGroups { get; }

    /// <summary>Whether several rows make up each value, so that no one row's population is the location's.</summary>
    public bool AddsRows { get; }

    public bool WantsRow =>
        _totals.Count == 0 || _totals.TrueForAll(stratum => _table.Is(stratum.Column, stratum.Total));

    /// <summary>The current row's group; null if it is about all of its location's people.</summary>
    public string? GroupOfRow =>
        _group is not { } column || (_groupTotal is { } total && _table.Is(column, total)) ? null
        : _table.TextAt(column) is [_, ..] label ? label
        : "unknown";

    // A total may have a mere code, as where sex is 0, 1 or 2.
    private string? SumOfTheOthers(int column, IReadOnlyList<int> key, IReadOnlyList<int> values)
    {
        var survey = _table.Survey[column];
        if (
            survey is not { Ids: { } ids, Labels.Count: > 2 and < 200 }
            || values.Count == 0
            || survey.Labels.Any(GroupLabels.IsAgeBand)
        )
        {
            return null;
        }

        Dictionary<string, double[]> byKey = [];
        using var rows = _table.ReadAgain();
        for (var row = 0; rows.MoveNext(); row++)
        {
            var cells = string.Join('\n', key.Select(other => rows[other].ToString()));
            byKey.TryAdd(cells, new double[survey.Labels.Count]);
            byKey[cells][ids[row]] += NumberText.Read(rows[values[0]]).First ?? 0;
        }

        var telling = byKey.Values.Where(parts => parts.Count(part => part > 0) > 2).ToList();
        bool IsSum(double[] parts, int label) => Math.Abs(2 * parts[label] - parts.Sum()) <= 0.02 * parts[label];
        return survey
            .Labels.Where(
                (_, label) =>
                    telling.Count >= FewestDates && telling.Count(parts => IsSum(parts, label)) >= 0.9 * telling.Count
            )
            .FirstOrDefault();
    }
}
