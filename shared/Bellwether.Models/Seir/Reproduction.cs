using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;

namespace Bellwether.Models.Seir;

/// <summary>The model's own link between growth and R, from its rates on one day.</summary>
/// <param name="Onset">α, the rate at which the exposed become infectious.</param>
/// <param name="LeaveUndocumented">a, the rate at which an undocumented infection ends or is diagnosed.</param>
/// <param name="LeaveDocumented">b, the rate at which a documented one ends.</param>
/// <param name="DocumentedShare">d, the share of infections that the documented cause.</param>
internal sealed record Reproduction(
    double Onset,
    double LeaveUndocumented,
    double LeaveDocumented,
    double DocumentedShare
)
{
    /// <summary>The mean time from one infection to the next: 1/α + 1/a + d/b.</summary>
    public double GenerationDays => 1 / Onset + 1 / LeaveUndocumented + DocumentedShare / LeaveDocumented;

    public static Reproduction On(Projection projection, int location, int day)
    {
        var whole = Read((path, t) => path.Reproduction(t));
        var undocumented = Read((path, t) => path[Rate.TransmissionUndocumented, t] / path.Exits(t).Undocumented);
        return new(
            Read((path, t) => path[Rate.Onset, t]),
            Read((path, t) => path.Exits(t).Undocumented),
            Read((path, t) => path.Exits(t).Documented),
            (1 - undocumented / whole).Or(0)
        );

        double Read(Func<Trajectory, int, Lanes> quantity) => projection.Read(location, day, quantity);
    }

    /// <summary>
    /// R = 1 / M(−r) for a daily growth r, where M is the generating function of the generation interval (Wallinga and
    /// Lipsitch). A fall faster than a stage can empty gives nearly 0.
    /// </summary>
    public double At(double growth)
    {
        var documented = 1 - DocumentedShare + DocumentedShare / Stage(LeaveDocumented);
        return Stage(Onset) * Stage(LeaveUndocumented) / documented;

        double Stage(double rate) => Math.Max(0.05, 1 + growth / rate);
    }

    /// <summary>
    /// The run's R with a 90% interval, which is the spread of the forecast's growth turned into R. It is widened to
    /// hold the R of that growth itself, so it lies on one side of 1 only if the forecast's interval does too.
    /// </summary>
    public Estimate Around(double central, Estimate growth)
    {
        var shift = central / At(growth.Median);
        return new(
            Text.Significant(At(growth.Lower) * Math.Min(1, shift), 3),
            Text.Significant(central, 3),
            Text.Significant(At(growth.Upper) * Math.Max(1, shift), 3)
        );
    }
}
