using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Pathogens;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Finds the columns that tell apart rows which have one date, place and signal, and says what each stands for.
/// </summary>
internal sealed class RowDivision
{
    // A remark on a few repeated rows does not divide a table.
    private const double LeastGain = 1.15;

    private readonly Table _table;

    /// <param name="key">The columns of dates, releases and signals.</param>
    /// <param name="free">Those that have no role yet.</param>
    public RowDivision(Table table, IReadOnlyList<int> key, RowPlaces places, IReadOnlyList<int> free)
    {
        _table = table;
        Places = places.IsGuessed && key.Count > 0 && table.Distinct(key) == table.RowCount() ? [] : places.Columns;
        var isPlaceSettled =
            table.Mapping is not { LocationColumns: null, Location: null, Columns: not ColumnsAre.Locations };
        foreach (var column in Dividers([.. key, .. Places], free))
        {
            var hasPlaces = Places.Any(place => table.Survey[place].Varies);
            if (table.Survey[column].IsMostly(table.Survey[column].Dates))
            {
                throw table.Question(
                    $"its rows for one date differ in '{table.Header[column]}', which may be when each was released",
                    "--release-column",
                    table.Header[column]
                );
            }
            else if (GroupLabels.AreIn(table, column))
            {
                Strata.Add(column);
            }
            else if (NamesSignals(table, column))
            {
                Signals.Add(column);
            }
            else if (!isPlaceSettled && !IsRemark(column) && (!hasPlaces || table.Determines([column], Places)))
            {
                Places = [column];
            }
            else if (!isPlaceSettled && Headings.Place.IsMatch(table.Keys[column]))
            {
                Places = [column, .. Places];
            }
            else
            {
                Strata.Add(column);
            }
        }
    }

    public IReadOnlyList<int> Places { get; }

    public List<int> Signals { get; } = [];

    public List<int> Strata { get; } = [];

    /// <summary>
    /// Whether a column's labels are things that are counted, such as cases and deaths, and no places.
    /// </summary>
    public static bool NamesSignals(Table table, int column) =>
        table.Survey[column] is { IsText: true, Varies: true, Labels: { Count: <= Limits.Signals } labels }
        && (
            Headings.SignalLike.IsMatch(table.Keys[column])
            || (
                !Headings.Remark.IsMatch(table.Keys[column])
                && table.Survey[column].Filled == table.RowCount()
                && 2
                    * labels
                        .Select(Text.Hyphenated)
                        .Count(label => SignalWords.RoleIn(label) is not null || KnownDiseases.In(label) is not null)
                    > labels.Count
            )
        );

    private bool IsRemark(int column) =>
        Headings.Remark.IsMatch(_table.Keys[column])
        || Headings.Release.IsMatch(_table.Keys[column])
        || _table.Keys[column].Contains("type");

    // Each in turn is the one that makes the most rows distinct.
    private IEnumerable<int> Dividers(List<int> key, IReadOnlyList<int> free)
    {
        var candidates = free.Where(column => _table.Survey[column] is { Ids: not null, Labels.Count: > 1 }).ToList();
        var distinct = candidates.Count > 0 ? _table.Distinct(key) : _table.RowCount();
        while (distinct < _table.RowCount())
        {
            var gains = candidates
                .Where(column => CouldDivide(column, key, distinct))
                .Select(column => (Column: column, Distinct: _table.Distinct([.. key, column])))
                .Where(gain =>
                    gain.Distinct >= LeastGain * distinct
                    || (gain.Distinct > distinct && GroupLabels.AreIn(_table, gain.Column))
                )
                .OrderByDescending(gain => (gain.Distinct, _table.Survey[gain.Column].IsText));
            if (gains.ToList() is not [var best, ..])
            {
                yield break;
            }

            key.Add(best.Column);
            distinct = best.Distinct;
            yield return best.Column;
        }
    }

    // A row's number makes rows distinct too, and so does a value. A number divides rows if it recurs with most keys.
    private bool CouldDivide(int column, List<int> key, int distinct)
    {
        var (survey, heading) = (_table.Survey[column], _table.Keys[column]);
        if (survey.Labels.Count == survey.Rows && key.Exists(other => _table.Survey[other].Varies))
        {
            return false;
        }

        var isNamed =
            Headings.Stratum.IsMatch(heading)
            || Headings.Place.IsMatch(heading)
            || Headings.Bookkeeping.IsMatch(heading);
        return !survey.IsNumeric
            || isNamed
            || (
                distinct > 2
                && _table.Distinct([.. key, column])
                    >= Math.Max(0.99 * survey.Rows, 0.8 * distinct * survey.Labels.Count)
            );
    }
}
