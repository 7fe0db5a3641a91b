using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>
/// The parts of the loss that depend on a block's path, each with its gradient. The fit is
/// Σ_Y λ_Y Σ_t m·exp(z·(t − T))·ω·ρ((Ŷ − Y)/s) over the free days, per location and day. Totals are compared by their
/// rise since the origin. Robust: s is the location's recent size in Y, ω = (s / its mean over locations)^p, and ρ(x) =
/// √(x² + δ²) − δ. Squared, as in the paper: s is that mean, ω = 1, and ρ(x) = x².
/// </summary>
internal sealed class SeirLoss
{
    private const double Delta = 0.02;
    private const double LeastSize = 2;
    private const double MostWeight = 100;
    private const double HighReproduction = 5;
    private const int Stride = 7;

    private readonly SeirInputs _inputs;
    private readonly SeirSettings _settings;
    private readonly Grid _share;
    private readonly double[] _meanSize = new double[Observable.All.Count];

    public SeirLoss(SeirInputs inputs, SeirSettings settings, IReadOnlyList<int> origins)
    {
        (_inputs, _settings, _share) = (inputs, settings, new(inputs.Locations.Count, 1, 1));

        // Beside its parts a total is their sum: it would swamp a squared loss, and say nothing new.
        var totals = inputs.Snapshot.Places.TotalsAmong(inputs.Locations);
        var parts = Enumerable
            .Range(0, inputs.Locations.Count)
            .Where(i => !totals.Contains(inputs.Locations[i]))
            .ToList();
        var totalsDiscount = settings.Loss == LossKind.Squared ? parts.Count * parts.Count : Math.Min(parts.Count, 4);
        for (var location = 0; location < inputs.Locations.Count; location++)
        {
            var discount = totals.Contains(inputs.Locations[location]) ? Math.Max(1, totalsDiscount) : 1;
            _share[location, 0, 0] = 1.0 / inputs.Locations.Count / discount;
        }

        foreach (var channel in inputs.Design.Fitted)
        {
            var sizes = parts.SelectMany(i =>
                origins.Select(origin => SizeOf(Observable.Of(channel), i / Grid.Width, origin)[i % Grid.Width])
            );
            _meanSize[(int)channel] = sizes.Where(double.IsFinite).DefaultIfEmpty(LeastSize).Average();
        }
    }

    /// <summary>Each location's share of the loss; 0 in the lanes that only fill up the last block.</summary>
    public Lanes ShareOf(int block) => _share.Row(block, 0)[0];

    /// <param name="lastLabel">The last day whose reports may be used.</param>
    public Lanes Fit(int block, Window window, int lastLabel, Trajectory path, Trajectory adjoint)
    {
        var (loss, weekly) = (Lanes.Zero, _inputs.Design.IsWeekly);
        foreach (var channel in _inputs.Design.Fitted)
        {
            var observable = Observable.Of(channel);
            var reported = _inputs.Observed.Row(block, (int)channel)[window.Start..];
            var (scale, weight) = ScaleOf(observable, block, window.Origin);
            var stride = weekly ? 7 : 1;
            weight *= _settings.SeriesWeights[(int)channel] * stride / _inputs.Design.Horizon;
            for (var day = window.Forced + stride; day < window.Days && window.Start + day <= lastLabel; day += stride)
            {
                var since = weekly ? day - 7 : window.Forced;
                var error = path.Sum(observable, day) - reported[day];
                error -= !observable.IsTotal
                    ? Lanes.Zero
                    : path.Sum(observable, since) - (weekly ? Lanes.Zero : reported[since]);
                error = (error & Vector512.Equals(error, error)) / scale;

                // A week's error grows with its lead; weighing by 1/lead keeps the far weeks from deciding everything.
                var cell =
                    weight
                    * (
                        Math.Exp(_settings.Recency * (window.Start + day - lastLabel))
                        * (weekly ? 14.0 / (day - window.Forced) : 1)
                    );
                var root = Vector512.Sqrt(error * error + Vector512.Create(Delta * Delta));
                var (value, slope) =
                    _settings.Loss == LossKind.Squared
                        ? (error * error, 2 * error)
                        : (root - Vector512.Create(Delta), error / root);
                loss += cell * value;
                Seed(adjoint, observable, day, cell * slope / scale);
                Seed(adjoint, observable, since, observable.IsTotal ? -cell * slope / scale : Lanes.Zero);
            }
        }

        return loss;
    }

    /// <summary>λ·mean over days of exp(max(0, R_e − 5)) − 1.</summary>
    public Lanes Reproduction(int block, Window window, Trajectory path, Trajectory adjoint)
    {
        var (loss, weight) = (Lanes.Zero, ShareOf(block) * (_settings.ReproductionPenalty / window.Days));
        for (var day = 0; day < window.Days; day++)
        {
            var number = path.Reproduction(day);
            var excess = Vector512.Max(number - Vector512.Create(HighReproduction), Lanes.Zero);
            if (excess == Lanes.Zero)
            {
                continue;
            }

            var penalty = weight * Vector512.Exp(excess);
            loss += penalty - weight;
            var (a, b) = path.Exits(day);
            var slope = (penalty & Vector512.GreaterThan(excess, Lanes.Zero)) / a;
            var (documented, diagnosis) = (path[Rate.TransmissionDocumented, day], path[Rate.Diagnosis, day]);
            var (byA, byB) = (-slope * number, -slope * documented * diagnosis / (b * b));
            adjoint[Rate.TransmissionUndocumented, day] += slope;
            adjoint[Rate.TransmissionDocumented, day] += slope * diagnosis / b;
            adjoint[Rate.Diagnosis, day] += slope * documented / b + byA;
            adjoint[Rate.RecoveryUndocumented, day] += byA;
            adjoint[Rate.RecoveryDocumented, day] += byB;
            adjoint[Rate.DeathDocumented, day] += byB;
            adjoint[Rate.Admission, day] += byB;
        }

        return loss;
    }

    /// <summary>
    /// λ·mean of (a[t] − a[t−1])² for cases and deaths over the free days, where a is the daily change in the week's
    /// rise, in units of s.
    /// </summary>
    public Lanes Smoothness(int block, Window window, Trajectory path, Trajectory adjoint)
    {
        ReadOnlySpan<(int Back, double Factor)> stencil =
        [
            (0, 1),
            (1, -2),
            (2, 1),
            (Stride, -1),
            (Stride + 1, 2),
            (Stride + 2, -1),
        ];
        var loss = Lanes.Zero;
        foreach (
            var observable in _inputs
                .Design.Fitted.Where(channel => channel <= Channel.Deaths && !_inputs.Design.IsWeekly)
                .Select(Observable.Of)
        )
        {
            var (scale, weight) = ScaleOf(observable, block, window.Origin);
            weight *= _settings.SmoothnessPenalty / _inputs.Design.Horizon;
            for (var day = window.Forced + Stride + 2; day < window.Days; day++)
            {
                var jerk = Lanes.Zero;
                foreach (var (back, factor) in stencil)
                {
                    jerk += factor * path.Sum(observable, day - back);
                }

                jerk /= scale;
                loss += weight * jerk * jerk;
                foreach (var (back, factor) in stencil)
                {
                    Seed(adjoint, observable, day - back, 2 * factor * weight * jerk / scale);
                }
            }
        }

        return loss;
    }

    private static void Seed(Trajectory adjoint, Observable observable, int day, Lanes gradient)
    {
        foreach (var slot in observable.Slots)
        {
            adjoint[slot, day] += gradient;
        }
    }

    /// <summary>
    /// s, and ω times the location's share. A location with no recent report has no size, and so no weight at this
    /// origin.
    /// </summary>
    public (Lanes Scale, Lanes Weight) ScaleOf(Observable observable, int block, int origin)
    {
        var (size, mean) = (SizeOf(observable, block, origin), Vector512.Create(_meanSize[(int)observable.Channel]));
        var known = Vector512.Equals(size, size);
        if (_settings.Loss == LossKind.Squared)
        {
            return (mean, ShareOf(block) & known);
        }

        size = Vector512.ConditionalSelect(known, size, mean);
        return (
            size,
            (ShareOf(block) & known)
                * Vector512.Min(
                    Vector512.Exp(_settings.SizeWeight * Vector512.Log(size / mean)),
                    Vector512.Create(MostWeight)
                )
        );
    }

    // The census on the origin, or the mean of the two weeks before it.
    private Lanes SizeOf(Observable observable, int block, int origin)
    {
        var reported = _inputs.Observed.Row(block, (int)observable.Channel);
        var size =
            _inputs.Design.IsWeekly ? (reported[origin] + reported[origin - 7]) / 2
            : observable.IsTotal ? (reported[origin] - reported[origin - 14]) / 2
            : reported[origin];
        return Vector512.Max(size, Lanes.Zero) + Vector512.Create(LeastSize);
    }
}
