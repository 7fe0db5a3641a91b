using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Microsoft.ML.OnnxRuntime;

namespace Bellwether.Models.Onnx;

/// <summary>
/// One ONNX graph whose inputs are float matrices with a row for each case, and whose outputs are floats.
/// It is not disposed: a request may still be using it when it leaves the cache, and the runtime's finalizer frees it.
/// </summary>
#pragma warning disable CA1001
internal sealed partial class OnnxSession
#pragma warning restore CA1001
{
    private readonly InferenceSession _session;

    // ONNX Runtime reads this as it loads, from the native environment, which the managed setter does not reach on
    // Unix.
    static OnnxSession()
    {
        Environment.SetEnvironmentVariable("ORT_DISABLE_TELEMETRY", "1");
        if (!OperatingSystem.IsWindows())
        {
            _ = SetNativeVariable("ORT_DISABLE_TELEMETRY", "1", overwrite: 1);
        }

        OrtEnv.Instance().DisableTelemetryEvents();
    }

    public OnnxSession(ModelVersion version, string file)
        : this(version.Files.GetValueOrDefault(file, []), $"{file} of model version {version.Manifest.Version}") { }

    /// <param name="name">What to call the graph in an error.</param>
    public OnnxSession(byte[] graph, string name)
    {
        // One thread a call: the graphs are small, requests run side by side, and sums then come in one fixed order.
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            EnableCpuMemArena = false,
        };
        try
        {
            _session = new(graph, options);
        }
        catch (OnnxRuntimeException fault)
        {
            throw BellwetherException.BadData($"{name} cannot be loaded: {fault.Message}");
        }
    }

    public IReadOnlyList<string> InputNames => _session.InputNames;

    public IReadOnlyDictionary<string, string> Metadata => field ??= _session.ModelMetadata.CustomMetadataMap;

    /// <summary>The columns of each input; 0 for one that is not a float matrix with a fixed number of them.</summary>
    public IReadOnlyList<int> InputWidths =>
        [
            .. _session.InputNames.Select(input =>
                _session.InputMetadata[input] is { IsTensor: true, Dimensions: [_, > 0 and var columns] } matrix
                && matrix.ElementType == typeof(float)
                    ? columns
                    : 0
            ),
        ];

    /// <summary>
    /// Runs the graph on <paramref name="rows"/> cases, and returns its outputs in their declared order.
    /// </summary>
    public float[][] Run(int rows, params float[][] inputs)
    {
        var values = inputs
            .Select(input => OrtValue.CreateTensorValueFromMemory(input, [rows, input.Length / rows]))
            .ToList();
        try
        {
            using var options = new RunOptions();
            using var outputs = _session.Run(options, _session.InputNames, values, _session.OutputNames);
            return [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
        }
        catch (OnnxRuntimeException fault)
        {
            throw BellwetherException.BadData($"The model's graph failed: {fault.Message}");
        }
        finally
        {
            values.ForEach(value => value.Dispose());

            // The native call holds only a bare handle. Without this, the finalizer could free the session during it.
            GC.KeepAlive(_session);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
