using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;

namespace Bellwether.Models.Forecasting;

/// <param name="Contributions">By group of inputs. They add up to <paramref name="Change"/>, which is the median less
/// the newest value as reported.</param>
internal sealed record HorizonParts(
    int Horizon,
    DateOnly TargetEndDate,
    double Median,
    double Change,
    IReadOnlyDictionary<string, double> Contributions
)
{
    public static HorizonParts Of(
        int horizon,
        DateOnly date,
        double median,
        double reported,
        IEnumerable<(string Name, double Size)> parts
    ) =>
        new(
            horizon,
            date,
            Tidy(median),
            Tidy(median - reported),
            parts.ToDictionary(part => part.Name, part => Tidy(part.Size))
        );

    // Adding zero turns −0 into 0.
    private static double Tidy(double value) => Math.Round(value, 9) + 0.0;
}

/// <summary>The groups of inputs that a forecast's change is shared among, and their words.</summary>
internal static class Parts
{
    public const string OwnTrend = "own-trend";

    /// <summary>How high it stands, and how much of its wave has passed.</summary>
    public const string Level = "level-and-wave-age";
    public const string Drift = "usual-drift";

    /// <summary>Trend, level and the wave's age together, for a model that cannot take them apart.</summary>
    public const string OwnCourse = "own-course";
    public const string OtherLocations = "other-locations";
    public const string Leads = "leading-signals";

    /// <summary>Weather that a model reads, though no test showed that it leads. No sentence names it.</summary>
    public const string UnprovenWeather = "unproven-weather";
    public const string EdVisits = "ed-visits";
    public const string Admissions = "admissions";
    public const string Season = "season";
    public const string Correction = "reporting-correction";

    // A smaller part is left to the figures.
    private const double LeastShare = 0.02;

    /// <param name="leads">The names of the leading signals.</param>
    public static IEnumerable<string> Narrate(
        ForecastTask task,
        HorizonParts last,
        double reported,
        double corrected,
        string leads
    )
    {
        var step = task.Calendar.Step;
        var parts = last
            .Contributions.Where(part => part.Key != UnprovenWeather)
            .Where(part => Math.Abs(part.Value) > LeastShare * Math.Max(reported, last.Median))
            .OrderByDescending(part => Math.Abs(part.Value))
            .Select(part =>
                $"{WordsFor(part.Key, leads)} {(part.Value > 0 ? "+" : "-")}{task.Counts.Figure(Math.Abs(part.Value))}"
            )
            .ToList();
        var subject = task.Counts.Name == task.Target ? "The median" : $"The median of {task.Counts.Name}";
        var start = step == Step.Day ? "the last seven days' mean" : $"the newest {step.Name()}'s";
        yield return $"{subject} {Language.English.During(step, last.TargetEndDate)} is "
            + $"{task.Counts.Figure(Math.Abs(last.Change))} "
            + $"{(last.Change >= 0 ? "above" : "below")} {start}{(step == Step.Day ? " of" : "")} "
            + $"{task.Counts.Figure(reported)}"
            + (parts.Count > 0 ? $", chiefly from: {string.Join("; ", parts)}." : ".");
        if (Math.Abs(corrected - reported) > 0.005 * reported)
        {
            yield return $"Going by past revisions, the newest {step.Name()}'s {task.Counts.Figure(reported)} should "
                + $"settle near {task.Counts.Figure(corrected)}.";
        }
    }

    private static string WordsFor(string part, string leads) =>
        part switch
        {
            OwnTrend => "its own recent trend",
            Level => "how high it stands and how far its wave has run",
            Drift => "the drift of an ordinary series",
            OwnCourse => "its own course so far",
            OtherLocations => "the trend in other locations",
            EdVisits => "emergency visits",
            Admissions => "hospital admissions",
            Season => "the time of year",
            Correction => "late reports still to come",
            _ => leads,
        };
}
