using Bellwether.Core;
using Bellwether.Core.Signals;
using Bellwether.Formats.Describing;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>Corrects what a dataset's signals are taken for. Their values stay as they were published.</summary>
internal sealed class SignalEditor(Archives archives)
{
    /// <summary>Makes all the corrections or none, and returns the signals that changed.</summary>
    public async Task<IReadOnlyList<Signal>> CorrectAsync(
        DatasetName dataset,
        IReadOnlyList<SignalCorrection> corrections,
        CancellationToken cancel
    )
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var before = await archives.Datasets.SignalsAsync(dataset, cancel);
        var signals = before.ToDictionary(signal => signal.Name);
        foreach (var correction in corrections)
        {
            foreach (var name in StoredFormsOf(correction, signals))
            {
                signals[name] = correction.ApplyTo(signals[name]);
            }
        }

        List<Signal> changed = [.. signals.Values.Except(before)];
        await archives.Datasets.DescribeAsync(dataset, changed, cancel);
        return changed;
    }

    // A count and its running total are one thing, so they share all but their measure.
    private static List<string> StoredFormsOf(SignalCorrection correction, Dictionary<string, Signal> signals)
    {
        var catalog = new SignalCatalog(signals.Values);
        string[] forms = correction.ChangesMeasure
            ? [correction.Signal]
            : [catalog.CountOf(correction.Signal), catalog.TotalOf(correction.Signal)];
        return forms.Distinct().Where(signals.ContainsKey).ToList() is [_, ..] stored
            ? stored
            : throw BellwetherException.Unknown(Fault.NotFound, "signal", correction.Signal, signals.Keys);
    }
}
