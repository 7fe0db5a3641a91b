using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Seasonal;

/// <param name="Signal">What the figures are of: the target, or the counts of a running total.</param>
/// <param name="Corrected">The newest value after the reporting correction.</param>
internal sealed record SeasonalFigures(
    string Signal,
    DateOnly NewestDatum,
    double Reported,
    double Corrected,
    IReadOnlyList<HorizonParts> Horizons
) : Figures;

/// <summary>
/// Shares a forecast's change among earlier years, other locations and the reporting correction, by their exact
/// Shapley values. With all three left out, what remains is the forecast from the location's own recent course.
/// </summary>
internal sealed class SeasonalExplainer(SeasonalDesign design, ForecastTask task, int periods)
{
    private const int Season = 0;
    private const int Correction = 1;
    private const int Others = 2;

    // One for each coalition of the first two.
    private readonly SeasonalPaths[] _paths =
    [
        .. from coalition in Enumerable.Range(0, 1 << Others)
        let panel = Panel.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step, Shapley.IsIn(coalition, Correction))
        select new SeasonalPaths(design, panel, periods, withSeason: Shapley.IsIn(coalition, Season)),
    ];

    public Explanation Explain(string location, DateOnly newest, Quantiles last)
    {
        var calendar = task.Calendar;
        var (reported, corrected) = (_paths[0].ValueOn(location, newest), _paths[^1].ValueOn(location, newest));
        var coalitions = Enumerable
            .Range(0, 2 * _paths.Length)
            .Select(on =>
                _paths[on % _paths.Length]
                    .Medians(location, newest, calendar.StepsToLast(newest), Shapley.IsIn(on, Others))
            )
            .ToList();
        var horizons = calendar.Horizons.Select(horizon =>
        {
            double[] medians = [.. coalitions.Select(path => path[calendar.StepsTo(horizon, newest) - 1])];
            (string, double)[] parts =
            [
                (Parts.OwnCourse, medians[0] - reported),
                (Parts.Season, Shapley.Value(medians, Season)),
                (Parts.OtherLocations, Shapley.Value(medians, Others)),
                (Parts.Correction, Shapley.Value(medians, Correction)),
            ];
            return HorizonParts.Of(horizon, calendar.DateOf(horizon), medians[^1], reported, parts);
        });
        var figures = new SeasonalFigures(
            task.Counts.Name,
            newest,
            Text.Significant(reported, 12),
            Text.Significant(corrected, 12),
            [.. horizons]
        );
        var reasons = Parts.Narrate(task, figures.Horizons[^1], figures.Reported, figures.Corrected, leads: "");
        return Explanation.Of(location, [Sentences.Outlook(task, location, last), .. reasons], figures);
    }
}
