using Bellwether.Core;
using Bellwether.Core.Forecasts;

namespace Bellwether.Models.Onnx;

/// <summary>
/// Each graph's answer to one fixed row. It is stored where a version is made, and must come out the same wherever it
/// is put in service.
/// </summary>
internal static class GraphSamples
{
    private const int ValuesKept = 16;

    public static IReadOnlyDictionary<string, double[]> Of(ModelVersion version) =>
        version
            .Files.Keys.Where(file => file.EndsWith(".onnx", StringComparison.Ordinal))
            .ToDictionary(
                file => file,
                file =>
                {
                    var session = new OnnxSession(version, file);
                    var outputs = session.Run(
                        1,
                        [
                            .. session.InputWidths.Select(width =>
                                Enumerable.Range(0, width).Select(column => 0.1f + 0.07f * (column % 11)).ToArray()
                            ),
                        ]
                    )[0];
                    return outputs
                        .Where((_, i) => i % (1 + outputs.Length / ValuesKept) == 0)
                        .Select(value => float.IsFinite(value) ? (double)value : 0)
                        .ToArray();
                }
            );

    public static void Check(ModelVersion version)
    {
        foreach (var (file, outputs) in Of(version))
        {
            if (
                version.Manifest.Samples?.GetValueOrDefault(file) is not { } stored
                || stored.Length != outputs.Length
                || stored
                    .Zip(outputs)
                    .Any(pair => Math.Abs(pair.First - pair.Second) > 1e-4 * Math.Max(1, Math.Abs(pair.First)))
            )
            {
                throw BellwetherException.BadData(
                    $"{file} of version {version.Manifest.Version} does not give the outputs stored with it. "
                        + "Train or import it again."
                );
            }
        }
    }
}
