using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Seasons;
using Bellwether.Pipeline.Planning;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bellwether.Pipeline.Scoring;

/// <summary>Makes the seasons of some published runs again, from what was known then, and scores them.</summary>
internal sealed class SeasonScorer(Archives archives)
{
    private const int MostRuns = 4;
    private const int MostLocations = 20;
    private const int FewestYears = 3;

    /// <param name="runs">Of one target and step. Those of the best model count.</param>
    public async Task<SeasonScore?> ScoreAsync(
        Snapshot truth,
        IReadOnlyList<RunHeader> runs,
        string? location,
        CancellationToken cancel
    )
    {
        if (runs.MinBy(run => ModelCatalog.Preference(run.Model, run.Step)) is not { Step: not Step.Day } best)
        {
            return null;
        }

        var values = truth.Reviewed(best.Target, best.Step);
        var newest = values.Values.Max(series => series.Newest);
        var due = runs.Where(run =>
                run.Model == best.Model && run.Step.Add(run.ReferenceDate, ForecastCalendar.UsualLastHorizon) < newest
            )
            .OrderBy(run => run.ReferenceDate)
            .DistinctBy(run => (run.ReferenceDate.Year, (run.ReferenceDate.Month - 1) / 3));
        List<string> locations = location is null
            ? LocationDraw.Of(values.Keys.Except(truth.Places.TotalsAmong(values.Keys)), MostLocations)
            : [location];
        List<(string Run, Score Ours, Score Earlier)> tasks = [];
        foreach (var header in due.TakeLast(MostRuns))
        {
            var then = await archives.SnapshotOfAsync(header, cancel);
            var plan = await Planner.PlanStoredAsync(
                archives,
                then,
                header with
                {
                    Withheld = [],
                },
                locations,
                default,
                cancel
            );
            var seasons = plan?.SeasonsOf(locations, Language.English) ?? [];
            tasks.AddRange(
                from season in seasons
                let past = then.Reviewed(header.Target, header.Step)[season.Location]
                from period in season.Periods
                let value = values[season.Location][period.Date]
                where period.Date > plan!.Run.Forecasts[0].Horizons[^1].TargetEndDate && value >= 0
                let offset = new UsualYear(past, then.Catalog[header.Target].IsAdditive).Offset
                let earlier = EarlierYears(past, period.Date, offset)
                where earlier is not null
                select (
                    header.Id,
                    Score.Of(period.Quantiles.Map(each => each / offset), value / offset),
                    Score.Of(earlier, value / offset)
                )
            );
        }

        var reference = tasks.Sum(task => task.Earlier.LogWis);
        return reference > 0
            ? new(
                best.Model,
                tasks.DistinctBy(task => task.Run).Count(),
                tasks.Count,
                tasks.Sum(task => task.Ours.LogWis) / reference,
                tasks.Average(task => task.Ours.In95 ? 1.0 : 0)
            )
            : null;
    }

    // Student's t through the logarithms of the same period in up to ten years, in units of the offset.
    private static Quantiles? EarlierYears(Series past, DateOnly date, double offset)
    {
        var logs = Enumerable
            .Range(1, UsualYear.MostYears)
            .Select(years => past[past.Step.YearsBefore(date, years)])
            .Where(value => value >= 0)
            .Select(value => Math.Log(1 + value / offset))
            .ToList();
        if (logs.Count < FewestYears)
        {
            return null;
        }

        var (mean, spread) = (logs.Average(), logs.StandardDeviation() * Math.Sqrt(1 + 1.0 / logs.Count));
        return new(TByFreedom[logs.Count - FewestYears].Select(t => Math.Exp(mean + spread * t) - 1));
    }

    private static double[][] TByFreedom =>
        field ??= [
            .. Enumerable
                .Range(FewestYears - 1, UsualYear.MostYears)
                .Select(freedom => Quantiles.Levels.Select(level => StudentT.InvCDF(0, 1, freedom, level)).ToArray()),
        ];
}
