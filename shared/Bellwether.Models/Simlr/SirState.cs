namespace Bellwether.Models.Simlr;

/// <summary>The susceptible and infected in a population; the rest are removed.</summary>
internal readonly record struct SirState(double Susceptible, double Infected, double Population)
{
    /// <summary>a = S·I/N. A day's cases are β·a.</summary>
    public double Contacts => Susceptible * Infected / Population;

    /// <summary>The cases and removals of seven daily steps.</summary>
    public (double Cases, double Removals) Week(double beta, double gamma)
    {
        var (state, cases, removals) = (this, 0.0, 0.0);
        for (var day = 0; day < 7; day++)
        {
            var (infected, removed) = (
                Math.Min(state.Susceptible, beta * state.Contacts),
                Math.Min(1, gamma) * state.Infected
            );
            (state, cases, removals) = (state.After(infected, removed), cases + infected, removals + removed);
        }

        return (cases, removals);
    }

    public SirState After(double cases, double removals) =>
        this with
        {
            Susceptible = Math.Max(0, Susceptible - cases),
            Infected = Math.Max(0, Infected + cases - removals),
        };
}
