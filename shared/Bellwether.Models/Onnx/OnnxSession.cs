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

    // ONNX Runtime reads this as it loads, from the native environment, which the managed setter does not reach on Unix.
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
    {
        // One thread a call: the graphs are small, requests run side by side, and sums then come in one fixed order.
        using var options = new SessionOptions { IntraOpNumThreads = 1, InterOpNumThreads = 1, EnableCpuMemArena = false };
        try
        {
            _session = new(version.Files[file], options);
        }
        catch (Exception fault) when (fault is OnnxRuntimeException or KeyNotFoundException)
        {
            throw BellwetherException.BadData($"{file} of model version {version.Manifest.Version} cannot be loaded: {fault.Message}");
        }
    }

    /// <summary>Runs the graph on <paramref name="rows"/> cases, and returns its outputs in their declared order.</summary>
    public float[][] Run(int rows, params float[][] inputs)
    {
        var values = inputs.Select(input => OrtValue.CreateTensorValueFromMemory(input, [rows, input.Length / rows])).ToList();
        try
        {
            using var options = new RunOptions();
            using var outputs = _session.Run(options, _session.InputNames, values, _session.OutputNames);
            return [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
        }
        finally
        {
            values.ForEach(value => value.Dispose());
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
