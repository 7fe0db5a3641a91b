using System.Text.Json.Serialization;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seir.Design;

/// <summary>
/// A rate is lower + (upper − lower)·sigmoid(its encoder), and training starts it at <paramref name="Typical"/>. Equal
/// bounds fix it.
/// </summary>
internal sealed record Bounds(double Lower, double Typical, double Upper);

/// <summary>Where a covariate's values come from, and what stands in for them after the origin.</summary>
internal enum CovariateKind
{
    /// <summary>A static value of the location.</summary>
    Static,

    /// <summary>A function of the date, known in advance.</summary>
    Calendar,

    /// <summary>A signal such as mobility or a policy. Boosted trees forecast it.</summary>
    External,

    /// <summary>
    /// A summary of the epidemic's own recent course. It is held at its value on the origin, or fades toward its mean.
    /// </summary>
    Own,
}

/// <param name="Rates">The rates whose encoders read it.</param>
/// <param name="Lags">The days back at which they read it.</param>
/// <param name="Sign">+1 or −1 if its weights must keep that sign, else 0.</param>
/// <param name="Fade">
/// For an own covariate, the share of its distance from the mean that is left after each day past the origin.
/// </param>
internal sealed record Covariate(
    string Name,
    CovariateKind Kind,
    IReadOnlyList<Rate> Rates,
    IReadOnlyList<int> Lags,
    int Sign = 0,
    double Fade = 1
)
{
    public Scale Scale { get; init; } = new(0, 0, 0, 0);

    /// <summary>
    /// The values it takes, if they are few, as with a policy. Its forecasts are then rounded to the nearest.
    /// </summary>
    public IReadOnlyList<double>? Levels { get; init; }

    /// <summary>For a calendar covariate that marks a holiday, which one.</summary>
    public HolidayTerm? Holiday { get; init; }

    /// <summary>
    /// For a calendar covariate that was learnt from earlier years, its value in each week of the year.
    /// </summary>
    public IReadOnlyList<double>? ByWeekOfYear { get; init; }

    /// <summary>Whether forecasts of held-out days were no better with it, so that no sentence names it.</summary>
    public bool IsUnproven { get; init; }
}

/// <summary>A bump that is centred some weeks after a holiday.</summary>
internal sealed record HolidayTerm(Holiday Holiday, double WeeksAfter)
{
    /// <summary>One for the gatherings before a holiday, and one for the closures after it, by name.</summary>
    public static Dictionary<string, HolidayTerm> Around(Holiday holiday) =>
        new() { [$"before-{holiday.Name}"] = new(holiday, -1.5), [$"after-{holiday.Name}"] = new(holiday, 1) };
}

/// <summary>The signal that has a role in a model.</summary>
/// <param name="Total">The name of its running total, if it is a count.</param>
internal sealed record SeirSignal(Role Role, string Name, string? Total = null);

/// <summary>
/// One weight of an encoder. <paramref name="Column"/> is the covariate and lag's place in the ONNX graph's input.
/// </summary>
internal readonly record struct Term(Rate Rate, int Covariate, int Lag, int Column);

/// <summary>All of a trained model that is not in its ONNX graphs.</summary>
/// <param name="WeeklyTarget">
/// The weekly count that it is fitted to; null if it is fitted to daily cases, deaths and hospital series.
/// </param>
/// <param name="Fitted">The series that it is fitted to and steered by.</param>
/// <param name="Forcing">The teacher-forcing weight ν.</param>
/// <param name="BurnIn">How many days before the origin each run starts.</param>
/// <param name="Horizon">How many days past the origin it was trained to run.</param>
/// <param name="Threshold">The total of cases at which a location's outbreak counts as begun.</param>
/// <param name="Locations">
/// The locations with local parameters, in the order of the graph's rows. Any other gets the shared ones alone.
/// </param>
internal sealed record SeirDesign(
    string? WeeklyTarget,
    IReadOnlyList<Channel> Fitted,
    double Forcing,
    int BurnIn,
    int Horizon,
    double Threshold,
    IReadOnlyList<Bounds> Bounds,
    IReadOnlyList<Covariate> Covariates,
    IReadOnlyList<string> Locations
)
{
    public const string File = "design.json";
    public const int LongestLag = 7;

    [JsonIgnore]
    public bool IsWeekly => WeeklyTarget is not null;

    /// <summary>The signals that it reads, other than covariates. A design of format 1 has none.</summary>
    public IReadOnlyList<SeirSignal> Signals { get; init; } = [];

    /// <summary>With weekly data, the one series that is reported.</summary>
    [JsonIgnore]
    public Channel WeeklyChannel => Fitted[0];

    /// <summary>The reports per infection that weekly data are assumed to have; null carries no immunity.</summary>
    public double? ReportedShare { get; init; }

    /// <summary>The weekly count whose chance variation halves the forcing; 0 believes every count alike.</summary>
    public double NoisyCount { get; init; }

    /// <summary>
    /// The share by which the 95% interval's upper half is widened on the log scale; inner ones are widened less.
    /// </summary>
    public double TailWidening { get; init; }

    /// <param name="role">Null for the first, which is a weekly model's target.</param>
    public SeirSignal? SignalOf(Role? role) => Signals.FirstOrDefault(signal => signal.Role == (role ?? signal.Role));

    public double Typical(Rate rate) => Bounds[(int)rate].Typical;

    public (int Covariate, int Lag)[] Columns() =>
        [.. Covariates.SelectMany((covariate, index) => covariate.Lags.Select(lag => (index, lag)))];

    /// <summary>Every weight, grouped by rate.</summary>
    public Term[] Terms() =>
        [
            .. from column in Columns().Index()
            from rate in Covariates[column.Item.Covariate].Rates
            orderby rate
            select new Term(rate, column.Item.Covariate, column.Item.Lag, column.Index),
        ];

    public Window WindowAt(int origin, int days) => new(origin - BurnIn, origin, origin + days);
}
