using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Profiles;

/// <summary>Periods in which a signal did not measure what it measures now. Models learn nothing from them.</summary>
/// <param name="From">The first date that is affected; null for all before <paramref name="To"/>.</param>
/// <param name="To">The last.</param>
/// <param name="Sources">The sources that are affected; null for all.</param>
internal sealed record SeriesBreak(string Signal, DateOnly? From, DateOnly To, IReadOnlyList<string>? Sources = null)
{
    public bool Affects(string signal, string source) => signal == Signal && (Sources?.Contains(source) ?? true);

    public bool Holds(DateOnly date) => date >= (From ?? DateOnly.MinValue) && date <= To;
}

/// <summary>How one signal takes part when a model learns from several.</summary>
/// <param name="Weight">How much its rows count, where the target's own count 2.</param>
/// <param name="Companion">Another view of the same epidemic, which is read beside it.</param>
/// <param name="Disease">The disease that it is most like, if it has none of its own.</param>
internal sealed record PoolMember(string Signal, double Weight = 1, string? Companion = null, string? Disease = null);

/// <summary>What a compartment model must assume of a disease, since counts alone do not show it.</summary>
/// <param name="LatentDays">From infection to being infectious.</param>
/// <param name="AdmittedShare">Admissions to hospital per infection.</param>
/// <param name="QuietMonths">The months in which it barely circulates, when its changes are noise.</param>
internal sealed record DiseaseCourse(
    double LatentDays = 3,
    double InfectiousDays = 5,
    double AdmittedShare = 0.004,
    double ImmuneDays = 270,
    IReadOnlyList<int>? QuietMonths = null
)
{
    private static readonly DiseaseCourse Usual = new();

    /// <summary>Deaths per infection.</summary>
    public double DiedShare { get; init; } = 0.005;

    /// <summary>The mean time from onset.</summary>
    public double? DaysToDeath { get; init; }

    /// <inheritdoc cref="DaysToDeath"/>
    public double? DaysToAdmission { get; init; }

    /// <summary>Null where it was left at its default.</summary>
    public double? GivenDiedShare() => DiedShare == Usual.DiedShare ? null : DiedShare;

    /// <inheritdoc cref="GivenDiedShare"/>
    public double? GivenAdmittedShare() => AdmittedShare == Usual.AdmittedShare ? null : AdmittedShare;
}

/// <summary>The time from one person's infection to that of the next, taken to follow a gamma distribution.</summary>
internal sealed record GenerationInterval(double MeanDays, double SdDays)
{
    /// <summary>
    /// R = (1 + r·s²/m)^(m²/s²) for a daily growth r (Wallinga and Lipsitch). A fall too fast for that gives 0.
    /// </summary>
    public double ReproductionAt(double growth) =>
        Math.Pow(Math.Max(0, 1 + growth * SdDays * SdDays / MeanDays), Math.Pow(MeanDays / SdDays, 2));

    /// <summary>The chance of 0, 1, 2, … days. As in EpiEstim, it is at least one day.</summary>
    public double[] DailyWeights() => [0, .. new Delay(Math.Max(0.1, MeanDays - 1), SdDays).Weights(periodDays: 1)];
}

/// <summary>The part of a profile that a user can write as JSON. Whatever it leaves out comes from the data.</summary>
internal sealed record LocalKnowledge
{
    public const int CurrentFormat = 2;

    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>The month, from 1 to 12, on whose first day a season begins.</summary>
    public int? SeasonStartMonth { get; init; }

    public IReadOnlyList<Holiday> Holidays { get; init; } = [];

    public IReadOnlyList<SeriesBreak> Breaks { get; init; } = [];

    public IReadOnlyList<PoolMember> Pool { get; init; } = [];

    /// <summary>By disease, or by signal.</summary>
    public IReadOnlyDictionary<string, DiseaseCourse> Diseases { get; init; } = new Dictionary<string, DiseaseCourse>();

    /// <summary>By disease, or by signal.</summary>
    public IReadOnlyDictionary<string, GenerationInterval> Generations { get; init; } =
        new Dictionary<string, GenerationInterval>();

    /// <summary>The mean stay in hospital, by disease or by signal.</summary>
    public IReadOnlyDictionary<string, double> StayDays { get; init; } = new Dictionary<string, double>();

    public Season? Season() => SeasonStartMonth is { } month ? new(new(2000, month, 1)) : null;

    public PoolMember? PoolMemberOf(string signal) => Pool.FirstOrDefault(member => member.Signal == signal);

    public DiseaseCourse CourseOf(string? disease) => Diseases.GetValueOrDefault(disease ?? "") ?? new();

    public DiseaseCourse? CourseFor(Signal signal) => Of(signal, Diseases);

    public GenerationInterval? GenerationOf(Signal signal) => Of(signal, Generations);

    public double? StayOf(Signal signal) => Of(signal, StayDays) is > 0 and var days ? days : null;

    // What is said of the signal itself, or else of its disease.
    private static T? Of<T>(Signal signal, IReadOnlyDictionary<string, T> facts) =>
        facts.TryGetValue(signal.Name, out var own) ? own : facts.GetValueOrDefault(signal.Disease ?? "");
}
