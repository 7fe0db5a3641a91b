using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Measures;

/// <summary>
/// What a scenario does to the number of cases, admissions or deaths. A negative number averted is a number added.
/// </summary>
/// <param name="IsDerived">Whether it is the target's effect times this outcome's ratio to the target.</param>
/// <param name="Direct">
/// With <paramref name="Indirect"/>, the two parts of what is averted, where a vaccine is changed.
/// </param>
internal sealed record AvertedOutcome(
    Role Outcome,
    bool IsDerived,
    Estimate Unchanged,
    Estimate Averted,
    Estimate? Direct,
    Estimate? Indirect
);

/// <summary>The most beds that are needed at one time.</summary>
internal sealed record AvertedBeds(
    Estimate Unchanged,
    Estimate Scenario,
    Estimate Averted,
    double? Capacity,
    double? ChanceOverCapacity,
    double? UnchangedChanceOverCapacity
);

/// <param name="Shift">The periods by which it comes later.</param>
internal sealed record PeakChange(Estimate Unchanged, Estimate Scenario, Estimate Shift);

internal sealed record ScenarioPeriod(DateOnly Date, Estimate Unchanged, Estimate Scenario);

/// <summary>What a scenario changes in one location, with 90% intervals.</summary>
/// <param name="ShareAverted">Of the target's sum over all the periods.</param>
/// <param name="Peak">Null where the highest value is the first or the last, which is no peak.</param>
internal sealed record Impact(
    LocationCode Location,
    string Name,
    IReadOnlyList<string> Sentences,
    Estimate ShareAverted,
    IReadOnlyList<AvertedOutcome> Outcomes,
    AvertedBeds? Beds,
    PeakChange? Peak,
    IReadOnlyList<ScenarioPeriod> Periods
);
