using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Panels;

/// <summary>Turns one series' values into z, on which series of any size and unit look alike.</summary>
internal abstract class SeriesScale
{
    public abstract double ToZ(double value);

    public abstract double FromZ(double z);

    /// <param name="reference">The values that set the scale.</param>
    public static SeriesScale For(Signal signal, Series reference)
    {
        var values = reference.Known.Select(point => point.Value).ToList();
        if (!signal.IsOutcome && values.Min() < 0)
        {
            return new LinearScale(Scale.Of(values));
        }

        if (reference.Step == Step.Month)
        {
            return new LogScale(offset: signal.IsAdditive ? 1 : Math.Max(1e-9, 0.02 * values.Average()), values.Max());
        }

        // The unit of a user's own rate is unknown, so its offset is a small share of its values.
        var offset =
            signal.IsAdditive ? RootScale.CountOffset
            : signal.IsShareOfVisits ? 0.0001 * signal.Ceiling!.Value
            : Math.Max(1e-9, 0.002 * values.Max());
        return new RootScale(offset, high: Math.Max(0, Sample.Quantile(values, 0.95)) + offset);
    }
}

/// <summary>
/// z = ((value + offset) / high)^¼. The root steadies the variance, and the division makes a small place's admissions
/// look like a large one's clinic visits.
/// </summary>
internal sealed class RootScale(double offset, double high) : SeriesScale
{
    public const double CountOffset = 0.3;

    public override double ToZ(double value) => Math.Sqrt(Math.Sqrt((Math.Max(0, value) + offset) / high));

    public override double FromZ(double z) => Math.Pow(Math.Max(0, z), 4) * high - offset;
}

/// <summary>z = ln(value + offset) / 10. From month to month, an endemic disease moves by factors.</summary>
internal sealed class LogScale(double offset, double highest) : SeriesScale
{
    // It makes changes about as large as those on the scale of roots.
    private const double Factor = 0.1;
    private const double MostAboveHighest = 50;

    public override double ToZ(double value) => Factor * Math.Log(Math.Max(0, value) + offset);

    public override double FromZ(double z) =>
        Math.Min(Math.Exp(z / Factor), MostAboveHighest * (Math.Max(0, highest) + offset)) - offset;
}

/// <summary>z = a tenth of the standard score, for a covariate that can be negative, such as a temperature.</summary>
internal sealed class LinearScale(Scale scale) : SeriesScale
{
    private const double Factor = 0.1;

    public override double ToZ(double value) => double.IsNaN(value) ? value : Factor * scale.Standardise(value);

    public override double FromZ(double z) => scale.Restore(z / Factor);
}
