using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.DeepCovid;

/// <param name="Recent">Its last values, after it was shifted forward by <paramref name="DelayDays"/>.</param>
internal sealed record SignalInput(string Signal, string Group, int DelayDays, double[] Recent);

internal sealed record DeepCovidFigures(int Replicas, IReadOnlyList<SignalInput> Inputs, Ablations? Ablations)
    : Figures;

/// <param name="replicas">Runs a region's networks on one row, and gives their labels by step and replica.</param>
internal sealed class DeepCovidForecaster(DeepCovidDesign design, Func<string, float[], float[]> replicas) : IForecaster
{
    private const int ValuesShown = 12;

    public int DailyHorizon => design.Horizon;

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Locations.AsParallel().AsOrdered().Select(location => Forecast(task, location));

    private static IEnumerable<string> Narrate(Ablations? ablations)
    {
        if (ablations is null)
        {
            return ["This version was trained without explanations."];
        }

        var (helping, harming) = (
            Named(ablations.Retrospective.Where(effect => effect.T > 0)),
            Named(ablations.Retrospective.Where(effect => effect.T < 0))
        );
        return
        [
            Named(ablations.RealTime.Where(effect => effect.T > 0)) is [_, ..] moving
                ? $"Retrained without each group of signals on {ablations.AsOf.Iso()}, "
                    + $"the forecast moved most without {moving}."
                : "No group of signals measurably moves the forecast; it rests on the target's own last values.",
            $"Looking back on the last origins, "
                + (helping == "" ? "no group measurably helped" : $"{helping} helped")
                + (harming == "" ? "." : $", and {harming} did harm."),
        ];

        static string Named(IEnumerable<GroupEffect> effects) =>
            string.Join(
                ", then ",
                effects.Where(effect => effect.Rank is not null).Take(3).Select(effect => effect.Group)
            );
    }

    private Outcome Forecast(ForecastTask task, string location)
    {
        if (!design.Regions.TryGetValue(location, out var region))
        {
            return new Refusal(
                location,
                design.Refused.GetValueOrDefault(
                    location,
                    "DeepCOVID has networks for each location, and this version has none for this one. Retrain it."
                )
            );
        }

        var (table, calendar) = (new RegionTable(task.Snapshot, design, location), task.Calendar);
        var (row, steps) = (table.Target.Count - 1, calendar.StepsToLast(table.Target.End));
        if (steps > region.Noise.Count)
        {
            return new Refusal(
                location,
                $"Its data end on {table.Target.End.Iso()}, which is {steps} steps from the last horizon; "
                    + $"this version reaches {region.Noise.Count}."
            );
        }

        var labels = replicas(location, [.. table.Inputs(row, region.Signals).Select(value => (float)value)])
            .Select(label => (double)label)
            .ToArray();
        var (level, count) = (table.LevelAt(row), labels.Length / region.Noise.Count);
        List<Quantiles> path =
        [
            .. labels
                .Chunk(count)
                .Take(steps)
                .Select((draws, step) => Spread(draws, region.Noise[step], label => table.FromLabel(label, level))),
        ];
        var forecast =
            design.Signal == task.Target
                ? path
                : Totals(task.Snapshot.Clean(task.Target, design.Step)[location].Series[table.Target.End], path);
        var horizons = calendar.AtHorizons(forecast, table.Target.End);
        var inferred = task.Snapshot.Observe(design.Signal, design.Step)[location].Source == Sources.Inferred;
        return new Prediction(
            location,
            horizons,
            task.Explain ? Explain(task, location, table, count, horizons[^1]) : null
        )
        {
            Warnings =
            [
                .. inferred
                    ?
                    [
                        $"This location reports no {design.Signal}; "
                            + "they were inferred from its patients in hospital.",
                    ]
                    : Array.Empty<string>(),
                .. region
                    .Signals.Except(table.Signals)
                    .Select(signal => $"{signal} has stopped, so its average stands in for it."),
            ],
        };
    }

    // The replicas' own quantiles, or with a residual term those of the replicas each spread over a logistic
    // distribution with that deviation.
    private static Quantiles Spread(double[] draws, double noise, Func<double, double> restore)
    {
        const int Points = 41;
        var residuals = Enumerable
            .Range(0, noise > 0 ? Points : 1)
            .Select(i => noise * Math.Sqrt(3) / Math.PI * Math.Log((i + 0.5) / (Points - i - 0.5)));
        return Quantiles.Of(draws.SelectMany(_ => residuals, (draw, residual) => restore(draw + residual)));
    }

    // As in the paper: the earlier steps' point forecasts, and this step's quantiles.
    private static List<Quantiles> Totals(double start, List<Quantiles> path) =>
        [.. path.Select((step, i) => step.Map(value => start + path.Take(i).Sum(earlier => earlier.Median) + value))];

    private Explanation Explain(ForecastTask task, string location, RegionTable table, int count, Quantiles last)
    {
        var region = design.Regions[location];
        var inputs =
            from pair in design.Groups
            from signal in pair.Value.Intersect(region.Signals)
            let recent = table.Recent(signal, ValuesShown * 7 / design.Step.Rules().UsualDays)
            where recent is not null
            select new SignalInput(signal, pair.Key, recent.Value.DelayDays, recent.Value.Values);
        var summary =
            $"It comes from {Text.Count(count, "network")} for each step, "
            + $"fitted to this location's own past and {Text.Count(region.Signals.Count, "other signal")}.";
        return Explanation.Of(
            location,
            [Sentences.Outlook(task, location, last), summary, .. Narrate(region.Ablations)],
            new DeepCovidFigures(count, [.. inputs], region.Ablations)
        );
    }
}
