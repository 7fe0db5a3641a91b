namespace Bellwether.Pipeline.Jobs;

/// <summary>How one feed or one model fared.</summary>
internal sealed record JobResult(string Dataset, string Subject, bool Succeeded, string Detail);
