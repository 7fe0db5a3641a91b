using Bellwether.Core.Calendar;
using Bellwether.Models.Panels;

namespace Bellwether.Training.Prior.Simulation;

/// <summary>The time axis of a simulation. Infections move in ticks, several of which make a reported period.</summary>
internal sealed record Timeline(LogLayout Layout, int Periods)
{
    public int TicksInPeriod =>
        Layout.Step switch
        {
            Step.Day => 1,
            Step.Week => 2,
            _ => 8,
        };

    public int Ticks => Periods * TicksInPeriod;

    public double PeriodsInYear => Layout.Step.Rules().PerYear;

    public double WeeksInTick => Dates.DaysInYear / 7 / PeriodsInYear / TicksInPeriod;

    public double TicksIn(double weeks) => weeks / WeeksInTick;

    public double PeriodsIn(double weeks) => TicksIn(weeks) / TicksInPeriod;

    public double YearsAt(int tick) => tick / PeriodsInYear / TicksInPeriod;
}
