using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Imported;

internal sealed record ImportedFigures(int ValuesRead) : Figures;

/// <summary>From a location's last values of the target, 23 quantiles for each step ahead.</summary>
internal sealed class LastValuesForecaster : GraphForecaster
{
    private const int LongestHistory = 10_000;

    private readonly OnnxSession _session;
    private readonly int _width;

    public LastValuesForecaster(OnnxSession session)
    {
        _width = session.InputWidths is [> 0 and <= LongestHistory and var width]
            ? width
            : throw Broken(
                "one float input of shape [rows, values], with a fixed number of values; "
                    + "or inputs that name its columns"
            );
        _session = session;
        DailyHorizon =
            session.Run(1, [.. Enumerable.Repeat(1f, _width)]) is [{ Length: > 0 } outputs]
            && outputs.Length % Quantiles.Count == 0
                ? outputs.Length / Quantiles.Count
                : throw Broken($"one float output with {Quantiles.Count} quantiles for each step ahead");

        static BellwetherException Broken(string rule) =>
            BellwetherException.BadData($"An imported model must have {rule}.");
    }

    public override int DailyHorizon { get; }

    // A gap takes the next value's place.
    public override IReadOnlyList<Quantiles>? From(
        Snapshot snapshot,
        string target,
        Step step,
        string location,
        DateOnly newest
    )
    {
        var series = snapshot.Clean(target, step)[location].Series;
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

    protected override Explanation Explain(
        ForecastTask task,
        string location,
        DateOnly newest,
        IReadOnlyList<Quantiles> horizons
    ) =>
        Explanation.Of(
            location,
            [
                $"{Sentences.Opening(task, location)} the forecast comes from an imported model, "
                    + $"which reads the last {_width} values and does not explain itself.",
            ],
            new ImportedFigures(_width)
        );
}
