namespace Bellwether.Core.Cleaning;

internal enum ChangeKind
{
    Excluded,
    Negative,
    FallingTotal,
    Unreported,
    Backlog,
    Outlier,
    Gap,
    Outage,
    LateReports,
    Suppressed,
}

/// <summary>One value that cleaning changed, beside the raw figure. Null stands for missing.</summary>
internal sealed record Change(DateOnly Date, ChangeKind Kind, double? Raw, double? Cleaned, string Note);
