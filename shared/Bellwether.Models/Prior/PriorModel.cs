using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Prior;

/// <summary>A network that was trained beforehand on simulated epidemics alone, and ships with the program.</summary>
internal sealed class PriorModel : IModel
{
    public const string Id = "prior";
    public const string Lesson = "It learnt from simulated epidemics alone, and was not fitted to this dataset.";

    private static readonly Lazy<OnnxSession>[] Sessions =
    [
        .. Enum.GetValues<Step>().Select(step => new Lazy<OnnxSession>(() => new(GraphOf(step), FileOf(step)))),
    ];

    public string Name => Id;

    public bool AllowsForSurprises => true;

    public bool NeedsTraining => false;

    public bool ServesLateLocations => true;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    /// <summary>Each takes <c>features</c>, and gives <c>changes</c> in u by knot and level.</summary>
    public static string FileOf(Step step) => $"prior-{step.Name()}.onnx";

    public static byte[] GraphOf(Step step)
    {
        using var embedded = typeof(PriorModel).Assembly.GetManifestResourceStream(FileOf(step))!;
        var graph = new byte[embedded.Length];
        embedded.ReadExactly(graph);
        return graph;
    }

    public static PriorForecaster ForecasterFor(Step step, int dailyHorizon = PriorForecaster.UsualDays) =>
        new(rows => Sessions[(int)step].Value.Run(rows.Length / LogInputs.Count, rows)[0], Lesson, dailyHorizon);

    public bool ReachesAnyHorizon(Step step) => true;

    public IForecaster Load(ModelVersion version) =>
        ForecasterFor(version.Manifest.Step, PriorForecaster.DaysIn(new(version.Manifest.Settings)));
}
