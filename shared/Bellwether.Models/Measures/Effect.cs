using Bellwether.Models.Seasons;

namespace Bellwether.Models.Measures;

/// <summary>A location's draws as they are, and as they would be.</summary>
/// <param name="Direct">With only the protection of those who are vaccinated; null if no vaccine is changed.</param>
internal sealed record Effect(SeasonCourse Unchanged, double[][]? Direct, double[][] Changed)
{
    public Effect Within(Range periods) =>
        new(
            Unchanged.Within(periods),
            Direct?.Select(draw => draw[periods]).ToArray(),
            Array.ConvertAll(Changed, draw => draw[periods])
        );

    public Effect Plus(Effect other) =>
        new(
            Unchanged with
            {
                Draws = Draws.Sum([Unchanged.Draws, other.Unchanged.Draws]),
            },
            Direct is null ? null : Draws.Sum([Direct, other.Direct!]),
            Draws.Sum([Changed, other.Changed])
        );
}
