using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Bellwether.Models.Forecasting;

/// <summary>
/// Runs a model so that a jump or a missed report does not mislead it. It reads expected values in their place, so
/// other locations are not moved. A location that has just jumped gets three courses with equal weight: it was a
/// one-off; it goes on as the model reads it; or it stays up. Two weeks after real fourfold jumps, a third of counts
/// were back, and a quarter were as high or higher.
/// </summary>
internal sealed class SurpriseAllowance(IForecaster forecaster, ForecastTask task)
{
    // Of the logarithm, in a week or a month. Real jumps that stayed up were spread by about 0.5 after two weeks.
    private const double OutbreakDeviation = 0.35;
    private const int ValuesOfCourse = 400;

    private static readonly double[] EvenScores =
    [
        .. Enumerable.Range(0, ValuesOfCourse).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / ValuesOfCourse)),
    ];

    private readonly Surprises _surprises = Surprises.Of(task.Snapshot, task.Target, task.Calendar.Step);

    public IEnumerable<Outcome> Forecast()
    {
        List<string> jumped = [.. task.Locations.Where(_surprises.HasJumped)];
        var asReported = (jumped.Count > 0 ? forecaster.Forecast(task with { Locations = jumped }) : []).ToDictionary(
            outcome => outcome.Location
        );
        return forecaster
            .Forecast(task with { Snapshot = _surprises.Without })
            .Select(ordinary =>
                (ordinary, asReported.GetValueOrDefault(ordinary.Location)) switch
                {
                    (Prediction oneOff, Prediction own) when _surprises.HasJustJumped(own.Location) => Mix(oneOff, own),
                    (_, { } own) => own,
                    (Prediction prediction, _) => WithStandInsNamed(prediction),
                    _ => ordinary,
                }
            );
    }

    private Prediction Mix(Prediction oneOff, Prediction own)
    {
        var jump = _surprises.FindingOf(own.Location)!;
        List<Quantiles> horizons =
        [
            .. task.Calendar.Horizons.Select(
                (horizon, i) =>
                {
                    var stayingUp = StayingUp(oneOff.Horizons[i], jump, task.Calendar.StepsTo(horizon, jump.Date));
                    Quantiles[] courses = [oneOff.Horizons[i], own.Horizons[i], stayingUp];
                    return Quantiles.Of(
                        courses.SelectMany(course => EvenScores.Select(score => course.AtScore(score)))
                    );
                }
            ),
        ];
        var note =
            $"That is a jump from an expected {Amount(jump.Expected)}, so the forecast gives equal weight to three "
            + $"courses: a one-off, with a median of {Amount(oneOff.Horizons[^1].Median)}; an outbreak that stays "
            + $"up; and the model's own reading, with a median of {Amount(own.Horizons[^1].Median)}. "
            + "What follows explains the model's own reading.";
        return Explained(own, task, note, horizons[^1]) with { Horizons = horizons, Samples = null };
    }

    // The ordinary forecast, raised by the jump's factor and widened as a random walk.
    private Quantiles StayingUp(Quantiles ordinary, Finding jump, int periods)
    {
        var offset = task.Counts.IsAdditive ? 1 : 0.02 * jump.Observed;

        var known = jump.KnownShare ?? 1;

        // Cleaning may have spread the jump over the history, so that the ordinary forecast is raised already.
        var cleaned = _surprises.Without.Clean(task.Target, task.Calendar.Step)[jump.Location].Series;
        var start = Math.Max(jump.Expected / known, cleaned.After(jump.Date, -1).Or(0));
        var rise = (jump.Observed / known + offset) / (start + offset);
        var walk = OutbreakDeviation * Math.Sqrt(task.Calendar.Step == Step.Day ? periods / 7.0 : periods);
        return ordinary.Widened(walk, offset).Map(value => rise * (value + offset) - offset);
    }

    private Prediction WithStandInsNamed(Prediction prediction)
    {
        var standIns = _surprises
            .StandIns[prediction.Location]
            .Select(each =>
                $"{Amount(each.Value)} in place of the {Amount(each.Reported)} "
                + $"{Language.English.During(task.Calendar.Step, each.Date)}"
            )
            .ToList();
        if (standIns.Count == 0)
        {
            return prediction;
        }

        var note = $"The model read what was expected: {string.Join("; ", standIns)}.";
        var read = task with { Snapshot = _surprises.Without };
        return Explained(prediction, read, note, prediction.Horizons[^1]) with
        {
            Warnings = [.. prediction.Warnings, note],
        };
    }

    // The model's opening gives the value that it read and its own median. This one gives those that users see.
    private Prediction Explained(Prediction prediction, ForecastTask read, string note, Quantiles last)
    {
        if (prediction.Explanation is not { } explanation)
        {
            return prediction;
        }

        var location = prediction.Location;
        var finding = _surprises.FindingOf(location)!;
        var isNewest = finding.Date == task.Snapshot.Clean(task.Target, task.Calendar.Step)[location].Series.Newest;
        var opening = Sentences.Outlook(task, location, last, isNewest ? finding.Observed : null);
        var rest = explanation.Sentences.Except([Sentences.Outlook(read, location, prediction.Horizons[^1])]);
        return prediction with { Explanation = explanation with { Sentences = [opening, note, .. rest] } };
    }

    private string Amount(double value) => task.Counts.Amount(value);
}
