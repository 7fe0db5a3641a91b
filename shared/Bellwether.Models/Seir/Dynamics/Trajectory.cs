using System.Runtime.CompilerServices;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Dynamics;

/// <summary>
/// One block of locations through one window. Days count from the window's start; the rates of day t move the state
/// from t to t + 1.
/// </summary>
internal sealed class Trajectory(int capacity)
{
    /// <summary>The hidden compartments whose starting size is learnt.</summary>
    public static readonly Slot[] Learnt = [Slot.Exposed, Slot.InfectedUndocumented, Slot.RecoveredUndocumented];

    private readonly Lanes[] _rates = new Lanes[Compartments.Rates * capacity];
    private readonly Lanes[] _states = new Lanes[Compartments.Slots * capacity];
    private readonly Lanes[] _unforced = new Lanes[Compartments.Slots * capacity];

    /// <summary>For each of <see cref="Learnt"/>, the factor on the starting size that the data suggest.</summary>
    public Lanes[] StartFactors { get; } = new Lanes[Learnt.Length];

    public ref Lanes this[Rate rate, int day]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _rates[(int)rate * capacity + day];
    }

    public ref Lanes this[Slot slot, int day]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _states[day * Compartments.Slots + (int)slot];
    }

    public Span<Lanes> RatesOf(Rate rate, int days) => _rates.AsSpan((int)rate * capacity, days);

    public Span<Lanes> StateOn(int day) => _states.AsSpan(day * Compartments.Slots, Compartments.Slots);

    /// <summary>A day's state before observations were blended in.</summary>
    public Span<Lanes> UnforcedOn(int day) => _unforced.AsSpan(day * Compartments.Slots, Compartments.Slots);

    public Lanes Sum(Observable observable, int day)
    {
        var sum = Lanes.Zero;
        foreach (var slot in observable.Slots)
        {
            sum += this[slot, day];
        }

        return sum;
    }

    /// <summary>The rates a at which the undocumented, and b at which the documented, stop being infectious.</summary>
    public (Lanes Undocumented, Lanes Documented) Exits(int day) =>
        (
            this[Rate.Diagnosis, day] + this[Rate.RecoveryUndocumented, day],
            this[Rate.RecoveryDocumented, day] + this[Rate.DeathDocumented, day] + this[Rate.Admission, day]
        );

    /// <summary>
    /// R_e = βu/a + βd·γ/(a·b), the spectral radius of the next-generation matrix. As in the paper, it has no factor
    /// S/N.
    /// </summary>
    public Lanes Reproduction(int day)
    {
        var (a, b) = Exits(day);
        return (
                this[Rate.TransmissionUndocumented, day]
                + this[Rate.TransmissionDocumented, day] * this[Rate.Diagnosis, day] / b
            ) / a;
    }

    public void Clear()
    {
        Array.Clear(_rates);
        Array.Clear(_states);
    }
}
