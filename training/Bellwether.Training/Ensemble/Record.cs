using Bellwether.Core.Forecasts;

namespace Bellwether.Training.Ensemble;

/// <summary>One location and period, forecast from a past day, beside what then happened.</summary>
/// <param name="Members">Null for one that did not forecast it.</param>
internal sealed record RecordedTask(
    DateOnly Origin,
    string Location,
    int Ahead,
    double Truth,
    Quantiles Baseline,
    IReadOnlyList<Quantiles?> Members
);

/// <summary>Each member's past forecasts, every one made from what was known by its date.</summary>
/// <param name="Faults">Sentences on members that failed when they were replayed.</param>
internal sealed record Record(IReadOnlyList<RecordedTask> Tasks, IReadOnlyList<string> Faults);
