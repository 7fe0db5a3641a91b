using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Imported;

internal sealed record ImportedRunFigures(DateOnly? KnownFrom) : Figures;

/// <summary>
/// Forecasts that were made elsewhere and imported. It gives back those of the round that is asked for.
/// </summary>
internal sealed class ImportedRunsModel(string name) : IModel, IForecaster
{
    public string Name => name;

    public bool NeedsTraining => false;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    // Each run has the days that its file had.
    public int DailyHorizon => Step.Day.Rules().FurthestHorizon;

    public bool ReachesAnyHorizon(Step step) => true;

    public IForecaster Load(ModelVersion version) => this;

    /// <summary>The newest account of a round that a snapshot holds.</summary>
    /// <param name="knownBy">Null for any.</param>
    public ForecastsRelease? Find(Snapshot snapshot, ImportedRound round, DateOnly? knownBy = null) =>
        snapshot.ImportedRuns.LastOrDefault(release =>
            release.Source == name && release.Round == round && !(release.Vintage.Date > knownBy)
        );

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var calendar = task.Calendar;
        var release = Find(task.Snapshot, new(task.Target, calendar.Step, calendar.ReferenceDate));
        var forecasts = (release?.Forecasts ?? []).ToDictionary(
            each => (each.Location, each.Date),
            each => each.Values
        );
        foreach (var location in task.Locations)
        {
            List<Quantiles> horizons =
            [
                .. calendar
                    .Horizons.Select(calendar.DateOf)
                    .TakeWhile(date => forecasts.ContainsKey((location, date)))
                    .Select(date => new Quantiles(forecasts[(location, date)])),
            ];
            yield return horizons.Count == 0
                ? new Refusal(
                    location,
                    $"No forecast for the reference date {calendar.ReferenceDate.Iso()} has been imported."
                )
                : new Prediction(location, horizons, task.Explain ? Explain(location) : null);
        }

        Explanation Explain(string location) =>
            Explanation.Of(
                location,
                [$"{Sentences.Opening(task, location)} the forecast was made elsewhere, and came with no reasons."],
                new ImportedRunFigures(release!.Vintage.Date)
            );
    }
}
