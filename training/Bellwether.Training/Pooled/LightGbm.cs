using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Bellwether.Core;
using Bellwether.Training.Export;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Quantile regression by LightGBM's native library, since Microsoft.ML exposes no quantile objective.
/// </summary>
internal static partial class LightGbm
{
    private const string Library = "lib_lightgbm";
    private const int Float32 = 0;

    // One thread and a fixed histogram layout make the trees the same on every run.
    private const string Fixed = "num_threads=1 deterministic=true force_col_wise=true verbosity=-1 max_bin=63";

    /// <summary>False on Arm, for which the package has no build, and on Linux without libgomp.</summary>
    public static bool IsAvailable { get; } = NativeLibrary.TryLoad(Library, typeof(LightGbm).Assembly, null, out _);

    /// <param name="rows">Row by row, one for each label.</param>
    /// <param name="output">The output that the trees add to.</param>
    public static IReadOnlyList<Tree> FitQuantile(
        float[] rows,
        float[] labels,
        double level,
        int trees,
        int leastInLeaf,
        int seed,
        int output
    )
    {
        var parameters = string.Create(
            CultureInfo.InvariantCulture,
            $"{Fixed} objective=quantile alpha={level} learning_rate=0.1 num_leaves=16 feature_fraction=0.35 "
                + $"min_data_in_leaf={leastInLeaf} seed={seed}"
        );
        nint dataset = 0,
            booster = 0;
        try
        {
            Check(
                LGBM_DatasetCreateFromMat(
                    rows,
                    Float32,
                    labels.Length,
                    rows.Length / labels.Length,
                    1,
                    parameters,
                    0,
                    out dataset
                )
            );
            Check(LGBM_DatasetSetField(dataset, "label", labels, labels.Length, Float32));
            Check(LGBM_BoosterCreate(dataset, parameters, out booster));
            for (int tree = 0, finished = 0; tree < trees && finished == 0; tree++)
            {
                Check(LGBM_BoosterUpdateOneIter(booster, out finished));
            }

            Check(LGBM_BoosterSaveModelToString(booster, 0, -1, 0, 0, out var length, []));
            var text = new byte[length];
            Check(LGBM_BoosterSaveModelToString(booster, 0, -1, 0, length, out _, text));
            return
            [
                .. Encoding
                    .ASCII.GetString(text)
                    .Split("end of trees")[0]
                    .Split("\nTree=")
                    .Skip(1)
                    .Select(tree => Parse(tree, output)),
            ];
        }
        finally
        {
            _ = booster == 0 ? 0 : LGBM_BoosterFree(booster);
            _ = dataset == 0 ? 0 : LGBM_DatasetFree(dataset);
        }
    }

    private static Tree Parse(string text, int output)
    {
        var fields = text.Split('\n')
            .Select(line => line.Split('=', 2))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1]);
        return new(
            output,
            Read<int>("split_feature"),
            [.. Read<double>("threshold").Select(Floor)],
            Read<int>("left_child"),
            Read<int>("right_child"),
            Read<double>("leaf_value")
        );

        T[] Read<T>(string name)
            where T : IParsable<T> =>
            [
                .. fields
                    .GetValueOrDefault(name, "")
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => T.Parse(word, CultureInfo.InvariantCulture)),
            ];

        // The largest float at or below the threshold sends every float input the same way.
        static float Floor(double threshold) =>
            (float)threshold > threshold ? MathF.BitDecrement((float)threshold) : (float)threshold;
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw BellwetherException.BadData(
                $"LightGBM failed: {Marshal.PtrToStringUTF8(LGBM_GetLastError())} Train with --set tree-weight=0 "
                    + "to go without it."
            );
        }
    }

    [LibraryImport(Library)]
    private static partial nint LGBM_GetLastError();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_DatasetCreateFromMat(
        float[] data,
        int type,
        int rows,
        int columns,
        int rowMajor,
        string parameters,
        nint reference,
        out nint dataset
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_DatasetSetField(nint dataset, string field, float[] data, int count, int type);

    [LibraryImport(Library)]
    private static partial int LGBM_DatasetFree(nint dataset);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_BoosterCreate(nint dataset, string parameters, out nint booster);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterUpdateOneIter(nint booster, out int finished);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterSaveModelToString(
        nint booster,
        int firstTree,
        int trees,
        int importanceType,
        long capacity,
        out long length,
        [Out] byte[] text
    );

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterFree(nint booster);
}
