using System.Text.Json.Serialization;
using Bellwether.Core.Languages;

namespace Bellwether.Core.Signals;

/// <summary>What a signal's values are, which decides how days become longer periods and how it is cleaned.</summary>
internal enum Measure
{
    /// <summary>New events in each period, such as admissions. A period is the sum of its days.</summary>
    Count,

    /// <summary>A running total. A period is its last day.</summary>
    Total,

    /// <summary>
    /// People in a state at the time, such as patients in hospital. A period is the mean of its days.
    /// </summary>
    Census,

    /// <summary>A part of a whole, which has a ceiling. A period is the mean of its days.</summary>
    Share,

    /// <summary>Any other ratio, index or measurement. A period is the mean of its days.</summary>
    Rate,

    /// <summary>On each day, the rise in a total over the seven days before. A period is its last day.</summary>
    Rise,
}

/// <summary>What a signal stands for. Models ask for roles, and never for names.</summary>
internal enum Role
{
    Cases,
    Deaths,
    Admissions,

    /// <summary>The disease's share of visits to emergency departments.</summary>
    EdShare,

    /// <summary>Its share of visits to clinics.</summary>
    ClinicShare,
    Hospitalized,
    InIcu,
    Ventilated,
    Recovered,

    /// <summary>Some other measure of how much disease there is.</summary>
    Other,
    Tests,
    Mobility,
    Policy,

    /// <summary>Anything else that may bear on the disease, such as the weather.</summary>
    Covariate,
}

/// <summary>What it means that a period has no row.</summary>
internal enum Absent
{
    /// <summary>Its value is not known.</summary>
    Missing,

    /// <summary>Nothing happened in it.</summary>
    Zero,

    /// <summary>Nobody reported then, and its events are in the next report.</summary>
    Covered,
}

/// <summary>What a signal is. A reader guesses it once, the dataset stores it, and the user can correct it.</summary>
internal sealed record Signal(string Name, Measure Measure = Measure.Count, Role Role = Role.Other)
{
    /// <summary>The topic of a pathogen's level in sewage, which follows infections though it counts none.</summary>
    public const string Wastewater = "wastewater";

    /// <summary>The topic of rain, temperature and humidity.</summary>
    public const string Weather = "weather";

    /// <summary>The topic of the percentage of a disease's expected reports that have been received.</summary>
    public const string Reporting = "reporting";

    /// <summary>The topic of the share of people who have been vaccinated.</summary>
    public const string Coverage = "vaccine-coverage";

    /// <summary>The topic of the share of a vaccinated person's risk that the vaccine takes away.</summary>
    public const string Effectiveness = "vaccine-effectiveness";

    /// <summary>For people to read, such as "percent" or "per 100,000".</summary>
    public string? Unit { get; init; }

    /// <summary>The most that a value can be.</summary>
    public double? Ceiling { get; init; }

    public string? Disease { get; init; }

    public Absent Absent { get; init; }

    /// <summary>
    /// Whether the user said what an absent row means. A mere guess is not applied where it is absurd.
    /// </summary>
    public bool IsAbsentChosen { get; init; }

    /// <summary>
    /// How many of the newest days are taken to be incomplete, until releases show their real delays. It is set for a
    /// line list.
    /// </summary>
    public int? LateDays { get; init; }

    /// <summary>Whether outcomes are counted on the day that their cases began, for want of their own dates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsDatedByOnset { get; init; }

    /// <summary>Whether a running total starts again each year or season.</summary>
    public bool Restarts { get; init; }

    /// <summary>The name that its file gave it, where only its values showed that it is a running total.</summary>
    public string? Heading { get; init; }

    /// <summary>Signals of one topic, such as "mobility", are left out together when a model explains itself.</summary>
    public string? Topic { get; init; }

    /// <summary>For a count, the name of its running total; for a running total, that of its counts.</summary>
    public string? OtherForm { get; init; }

    /// <summary>Whether its values are numbers of people or events, which add up across places.</summary>
    [JsonIgnore]
    public bool IsAdditive => Measure is not (Measure.Share or Measure.Rate);

    /// <summary>Whether it measures the disease, and not something that bears on it.</summary>
    [JsonIgnore]
    public bool IsOutcome => Role is not (Role.Tests or Role.Mobility or Role.Policy or Role.Covariate);

    [JsonIgnore]
    public bool IsShareOfVisits => Role is Role.EdShare or Role.ClinicShare && Ceiling is not null;

    /// <summary>Its ceiling, unless values have been seen above it, which shows that it is none.</summary>
    public double CeilingGiven(Series values) =>
        Ceiling is { } ceiling && values.Known.All(point => point.Value <= ceiling) ? ceiling : double.MaxValue;

    /// <summary>A model's own figure, which need not be whole. A proportion is in percent.</summary>
    public string Figure(double value) =>
        this is { Measure: Measure.Share, Ceiling: 1 } ? $"{Text.Readable(100 * value)}%" : Text.Readable(value);

    /// <summary>A value for a sentence. People and events are whole numbers.</summary>
    public string Amount(double value) => Figure(IsAdditive ? Math.Round(value) : value);

    public string Amount(double value, Language language) => language.Localised(Amount(value));

    /// <summary>A forecast value, without digits that mean nothing. A rate keeps as many in any unit.</summary>
    public double Rounded(double value) => IsAdditive ? Math.Round(value, 6) : Text.Significant(value, 8);

    /// <summary>The total that a count gives, or the counts that a total gives.</summary>
    public Signal? InOtherForm() =>
        OtherForm is not null && Measure is Measure.Count or Measure.Total
            ? this with
            {
                Name = OtherForm,
                Measure = Measure == Measure.Count ? Measure.Total : Measure.Count,
                OtherForm = Name,
            }
            : null;
}
