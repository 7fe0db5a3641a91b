using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Imported;

internal sealed record ImportedFigures(int ValuesRead) : Figures;

internal sealed class ImportedForecaster : IForecaster
{
    private const int LongestHistory = 10_000;

    private readonly OnnxSession _session;
    private readonly int _width;

    public ImportedForecaster(OnnxSession session)
    {
        _width = session.InputWidths is [> 0 and <= LongestHistory and var width]
            ? width
            : throw Broken("one float input of shape [rows, values], with a fixed number of values");
        _session = session;
        DailyHorizon =
            session.Run(1, [.. Enumerable.Repeat(1f, _width)]) is [{ Length: > 0 } outputs]
            && outputs.Length % Quantiles.Count == 0
                ? outputs.Length / Quantiles.Count
                : throw Broken($"one float output with {Quantiles.Count} quantiles for each step ahead");

        static BellwetherException Broken(string rule) =>
            BellwetherException.BadData($"An imported model must have {rule}.");
    }

    /// <summary>The steps that the graph gives.</summary>
    public int DailyHorizon { get; }

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Locations.Select(location => Forecast(task, location));

    /// <summary>
    /// A distribution for each step after <paramref name="newest"/>; null if the graph gives anything but finite
    /// numbers. A gap takes the next value's place.
    /// </summary>
    public IReadOnlyList<Quantiles>? From(Series series, DateOnly newest)
    {
        var history = new float[_width];
        for (var back = 0; back < _width; back++)
        {
            history[^(back + 1)] =
                series.After(newest, -back) is var value and not double.NaN ? (float)value
                : back > 0 ? history[^back]
                : 0;
        }

        var outputs = _session.Run(1, history)[0];
        return outputs.All(float.IsFinite)
            ? [.. outputs.Chunk(Quantiles.Count).Select(step => new Quantiles(step.Select(value => (double)value)))]
            : null;
    }

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (calendar, series) = (task.Calendar, task.Snapshot.Clean(task.Target, task.Calendar.Step)[location].Series);
        if (From(series, series.Newest!.Value) is not { } path)
        {
            return new Refusal(location, "The imported model gave a value that is not a finite number.");
        }

        List<Quantiles> horizons =
        [
            .. calendar
                .Horizons.Select(horizon => calendar.StepsTo(horizon, series.Newest.Value))
                .TakeWhile(step => step <= path.Count)
                .Select(step => path[step - 1]),
        ];
        if (horizons.Count < (calendar.Step != Step.Day ? calendar.Horizons.Count : 1))
        {
            return new Refusal(
                location,
                $"Its data end on {series.Newest.Value.Iso()}, and the imported model reaches only "
                    + $"{Text.Count(path.Count, calendar.Step.Name())} beyond them."
            );
        }

        string[] sentences =
        [
            $"{Sentences.Opening(task, location)} the forecast comes from an imported model, "
                + $"which reads the last {_width} values and does not explain itself.",
        ];
        return new Prediction(
            location,
            horizons,
            task.Explain ? Explanation.Of(location, sentences, new ImportedFigures(_width)) : null
        );
    }
}
