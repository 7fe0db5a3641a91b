using Bellwether.Core;
using Bellwether.Core.Forecasts;

namespace Bellwether.Models.Format2;

/// <summary>A manifest of format 1 or 2 lists every setting, and does not say which of them the user gave.</summary>
internal static class Format2Settings
{
    // Those releases' defaults that are no longer today's. A step is named where the value is still another's default.
    private static readonly HashSet<string> FormerDefaults =
    [
        "ensemble weeks=8",
        "ensemble prior-rounds=12",
        "ensemble prior-rounds=36",
        "ensemble prior-rounds=72",
        "ensemble prior-tail=1.1",
        "ensemble prior-pooled=0.85",
        "ensemble prior-seir=0.15",
        "pooled batches=900",
        "pooled noise=0.5",
        "pooled weight-decay=0.3",
        "pooled trees=80",
        "pooled tree-rows=30000",
        "pooled tree-weight=0.25",
        "seir by week forcing=0.8",
        "seir by week size-weight=0.5",
        "seir by week trend-fade=0.93",
        "seir by week fine-tune-steps=600",
        "seir by week fine-tune-history=365",
    ];

    public static Dictionary<string, string> WithoutFormerDefaults(Manifest manifest) =>
        manifest
            .Settings.Where(pair =>
                !FormerDefaults.Overlaps([
                    $"{manifest.Model} {pair.Key}={pair.Value}",
                    $"{manifest.Model} by {manifest.Step.Name()} {pair.Key}={pair.Value}",
                ])
            )
            .ToDictionary();
}
