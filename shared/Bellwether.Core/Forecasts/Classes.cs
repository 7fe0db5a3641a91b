using System.Text.Json.Serialization;

namespace Bellwether.Core.Forecasts;

/// <summary>
/// Ordered classes of a count. A count's class is the number of boundaries strictly below it, so 1, 13, 93 give 0-1,
/// 2-13, 14-93 and 94+.
/// </summary>
internal sealed record Classes(IReadOnlyList<int> Boundaries)
{
    /// <summary>The five activity levels, which are numbered from 0.</summary>
    public static Classes Levels { get; } = new([0, 1, 2, 3]) { AreLevels = true };

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AreLevels { get; init; }

    public IReadOnlyList<string> Names =>
        AreLevels
            ? [.. Enum.GetValues<ActivityLevel>().Select(Text.Name)]
            :
            [
                .. Boundaries
                    .Prepend(-1)
                    .Select(
                        (below, i) =>
                            Text.Exact(below + 1) + (i < Boundaries.Count ? $"-{Text.Exact(Boundaries[i])}" : "+")
                    ),
            ];

    public int Of(double count) => Boundaries.Count(boundary => boundary < count);
}

/// <param name="Probabilities">In the order of the classes. They are not negative, and sum to 1.</param>
internal sealed record ClassForecast(
    int Horizon,
    DateOnly TargetEndDate,
    Classes Classes,
    IReadOnlyList<double> Probabilities
)
{
    public string MostLikely => Classes.Names[Probabilities.Index().MaxBy(pair => pair.Item).Index];
}
