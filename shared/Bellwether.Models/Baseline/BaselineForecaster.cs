using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Baseline;

/// <param name="Level">The value that is carried forward.</param>
/// <param name="TypicalChange">The median size of the past changes.</param>
internal sealed record BaselineFigures(double Level, int PastChanges, double TypicalChange) : Figures;

/// <summary>
/// The forecast hubs' baseline: the newest value carried forward, with the spread of a random walk whose steps are past
/// changes and their negatives.
/// </summary>
internal sealed class BaselineForecaster(Settings settings, int seed) : IForecaster
{
    // The hubs draw 100,000. The draws are a grid of quantiles, not a random sample, so far fewer give the same scores.
    private readonly int _samples = settings.Whole("samples", 2000, 100, 1_000_000);

    public int DailyHorizon { get; } = settings.Whole("horizon", 28, 1, 90);

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Locations.AsParallel().AsOrdered().Select(location => Forecast(task, location));

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (snapshot, calendar) = (task.Snapshot, task.Calendar);
        var signal = task.Counts.Name;
        var cleaned = snapshot.Clean(task.Target, calendar.Step)[location].Series;
        var newest = cleaned.Newest!.Value;
        // As in the hubs it reads the figures as published, unless those are known to be no measure of their own days.
        var observed = snapshot.Observe(signal, calendar.Step)[location];
        var needsCleaning =
            observed.Signal.Absent == Absent.Covered
            || snapshot.NowcasterFor(signal, calendar.Step, location) is { Step: Step.Day, OpenLags: > 0 };
        var raw = (
            needsCleaning
                ? snapshot.Clean(signal, calendar.Step)[location].Series
                : snapshot.Reviewed(signal, calendar.Step)[location]
        )
            .Until(newest)
            .Map((_, value) => task.Counts.IsAdditive && value < 0 ? double.NaN : value);

        var changes = ChangesOf(snapshot.WithoutBreaks(signal, location, raw));
        changes = changes.Length > 0 ? changes : ChangesOf(raw);
        var level = raw[newest].Or(snapshot.Clean(signal, calendar.Step)[location].Series[newest]);
        if (changes.Length == 0 || double.IsNaN(level))
        {
            return new Refusal(location, $"The baseline needs {signal} for two {calendar.Step.Name()}s in a row.");
        }

        var steps = Walk(level, changes, calendar.StepsToLast(newest), Randomness.For(seed, location));
        steps = signal == task.Target ? steps : [.. Quantiles.RunningTotal(cleaned[newest], steps)];
        var horizons = calendar.AtHorizons(steps, newest);
        var (pastChanges, typicalChange) = (changes.Length / 2, Sample.Median(changes.Select(Math.Abs)));
        string[] sentences =
        [
            Sentences.Outlook(task, location, horizons[^1]),
            $"The baseline assumes no trend: it carries forward {Text.Readable(level)} a {calendar.Step.Name()}.",
            $"Its spread comes from {Text.Count(pastChanges, "past change")}, "
                + $"half of them within {Text.Readable(typicalChange)} either way.",
        ];
        return new Prediction(
            location,
            horizons,
            task.Explain
                ? Explanation.Of(location, sentences, new BaselineFigures(level, pastChanges, typicalChange))
                : null
        );
    }

    private static double[] ChangesOf(Series series)
    {
        double[] rises = [.. Derivation.Counts(series).Values.ToArray().Where(change => !double.IsNaN(change))];
        double[] changes = [.. rises, .. rises.Select(change => -change)];
        Array.Sort(changes);
        return changes;
    }

    // The first step is floored at zero. Later ones are floored and re-centred on the level only where they are
    // reported, as in the hubs' code.
    private Quantiles[] Walk(double level, double[] changes, int steps, Random random)
    {
        double[] noise =
        [
            .. Enumerable.Range(0, _samples).Select(i => Sample.QuantileOfSorted(changes, i / (_samples - 1.0))),
        ];
        double[] paths = [.. noise.Select(change => Math.Max(0, level + change))];
        var reported = new Quantiles[steps];
        for (var step = 0; step < steps; step++)
        {
            var shift = 0.0;
            if (step > 0)
            {
                random.Shuffle(noise);
                for (var i = 0; i < paths.Length; i++)
                {
                    paths[i] += noise[i];
                }

                Array.Sort(paths);
                shift = level - Sample.QuantileOfSorted(paths, 0.5);
            }

            reported[step] = new(Quantiles.Levels.Select(quantile => Sample.QuantileOfSorted(paths, quantile) + shift));
        }

        return reported;
    }
}
