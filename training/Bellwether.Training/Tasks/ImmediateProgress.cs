namespace Bellwether.Training.Tasks;

/// <summary>
/// Passes progress on at once. <see cref="Progress{T}"/> posts it to the thread pool, where reports overtake each
/// other.
/// </summary>
internal sealed class ImmediateProgress(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
