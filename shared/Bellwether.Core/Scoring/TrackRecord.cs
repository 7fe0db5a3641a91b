using Bellwether.Core.Calendar;

namespace Bellwether.Core.Scoring;

/// <summary>How a model that forecasts classes has fared, beside repeating the class last seen.</summary>
internal sealed record ClassModelScores(
    string Model,
    int Tasks,
    double Accuracy,
    double NaiveAccuracy,
    double Rps,
    double NaiveRps
)
{
    public static ClassModelScores Of(string model, IReadOnlyList<ClassTask> tasks) =>
        new(
            model,
            tasks.Count,
            tasks.Average(task => task.Model.Miss == 0 ? 1.0 : 0),
            tasks.Average(task => task.Naive.Miss == 0 ? 1.0 : 0),
            tasks.Average(task => task.Model.Rps),
            tasks.Average(task => task.Naive.Rps)
        );
}

/// <summary>How the published forecasts of one target have fared against the values as they now stand.</summary>
/// <param name="Basis">
/// A digest of the runs and the data that were scored. While it is the same, so are the scores.
/// </param>
/// <param name="TruthRelease">The newest release of the values that were scored against.</param>
/// <param name="Against">The yardstick of every standing.</param>
internal sealed record TrackRecord(
    DatasetName Dataset,
    TargetName Target,
    Step Step,
    string Basis,
    DateOnly? TruthRelease,
    bool Simulated,
    bool RevisedData,
    string Against,
    IReadOnlyList<ModelScores> Models,
    IReadOnlyList<Matchup> Pairs,
    IReadOnlyList<ClassModelScores> Classes
)
{
    /// <summary>Null in format 1.</summary>
    public IReadOnlyList<OutlookScore>? Outlooks { get; init; }

    /// <summary>Null until a nowcast period has settled.</summary>
    public NowcastScore? Nowcast { get; init; }

    /// <summary>Null until a period beyond the short forecast is known, and with under three earlier years.</summary>
    public SeasonScore? Season { get; init; }

    public TrackRecord Only(string model) =>
        this with
        {
            Outlooks = Outlooks?.Where(scores => scores.Model == model).ToList(),
            Models = [.. Models.Where(scores => scores.Model == model)],
            Pairs = [.. Pairs.Where(pair => pair.Model == model || pair.Against == model)],
            Classes = [.. Classes.Where(scores => scores.Model == model)],
        };
}
