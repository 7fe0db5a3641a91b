using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Export;

namespace Bellwether.Training.Seir;

/// <summary>
/// The rates' encoders: rate = lower + (upper − lower)·sigmoid(c + b + Σ w·x), with the bias c and weights w shared,
/// and b local. The parameters are one array: the 17 biases, the weights, then for each block its local biases and the
/// logarithms of its start factors.
/// </summary>
internal sealed class Encoders
{
    public const int LocalCount = Compartments.Rates + 3;

    private readonly SeirDesign _design;
    private readonly Range[] _termsOfRate;
    private readonly bool[] _isStatic;

    public Encoders(SeirDesign design)
    {
        (_design, Terms) = (design, design.Terms());
        _termsOfRate =
        [
            .. Enum.GetValues<Rate>()
                .Select(rate => Terms.Count(term => term.Rate < rate)..Terms.Count(term => term.Rate <= rate)),
        ];
        _isStatic = [.. Terms.Select(term => design.Covariates[term.Covariate].Kind == CovariateKind.Static)];
        Parameters = new double[SharedCount + Grid.BlocksFor(design.Locations.Count) * LocalCount * Grid.Width];
        foreach (var (rate, (lower, typical, upper)) in design.Bounds.Index())
        {
            Parameters[rate] = upper > lower ? Math.Log((typical - lower) / (upper - typical)) : 0;
        }
    }

    public Term[] Terms { get; }

    public double[] Parameters { get; }

    public int SharedCount => Compartments.Rates + Terms.Length;

    public ArraySegment<double> Weights => new(Parameters, Compartments.Rates, Terms.Length);

    /// <summary>One block's part of the parameters, or of a gradient laid out like them.</summary>
    public Span<Lanes> LocalOf(double[] values, int block) =>
        MemoryMarshal.Cast<double, Lanes>(values.AsSpan(SharedCount)).Slice(block * LocalCount, LocalCount);

    /// <summary>The local parameters of any eight locations; zero for one that was not trained on.</summary>
    public Lanes[] LocalOf(IEnumerable<int> rows)
    {
        var local = new Lanes[LocalCount];
        foreach (var (lane, row) in rows.Index().Where(pair => pair.Item >= 0))
        {
            for (var i = 0; i < LocalCount; i++)
            {
                local[i] = local[i].WithElement(lane, LocalOf(Parameters, row / Grid.Width)[i][row % Grid.Width]);
            }
        }

        return local;
    }

    public void Forward(ReadOnlySpan<Lanes> local, CovariateWindow covariates, Trajectory path)
    {
        for (var rate = 0; rate < Compartments.Rates; rate++)
        {
            var (lower, _, upper) = _design.Bounds[rate];
            var (first, end) = (_termsOfRate[rate].Start.Value, _termsOfRate[rate].End.Value);
            var (constant, varies) = (local[rate] + Vector512.Create(Parameters[rate]), false);
            var values = path.RatesOf((Rate)rate, covariates.Days);
            values.Clear();
            for (var term = first; term < end; term++)
            {
                var (weight, input) = (Vector512.Create(Parameters[Compartments.Rates + term]), Terms[term]);
                var row = covariates.Lagged(input.Covariate, input.Lag);
                if (_isStatic[term])
                {
                    constant += weight * row[0];
                    continue;
                }

                varies = true;
                for (var day = 0; day < values.Length; day++)
                {
                    values[day] += weight * row[day];
                }
            }

            for (var day = 0; day < values.Length; day++)
            {
                values[day] =
                    varies || day == 0
                        ? Vector512.Create(lower)
                            + Vector512.Create(upper - lower) / (Lanes.One + Vector512.Exp(-(values[day] + constant)))
                        : values[0];
            }
        }

        for (var i = 0; i < path.StartFactors.Length; i++)
        {
            path.StartFactors[i] = Vector512.Exp(local[Compartments.Rates + i]);
        }
    }

    /// <summary>
    /// Adds to the gradients of the shared and local parameters, from the gradient of the rates in
    /// <paramref name="adjoint"/>.
    /// </summary>
    public void Backward(
        CovariateWindow covariates,
        Trajectory path,
        Trajectory adjoint,
        Span<double> shared,
        Span<Lanes> local
    )
    {
        for (var rate = 0; rate < Compartments.Rates; rate++)
        {
            var (lower, _, upper) = _design.Bounds[rate];
            if (upper == lower)
            {
                continue;
            }

            // d rate / d logit = (rate − lower)·(upper − rate)/(upper − lower)
            var values = path.RatesOf((Rate)rate, covariates.Days);
            var slopes = adjoint.RatesOf((Rate)rate, covariates.Days);
            var total = Lanes.Zero;
            for (var day = 0; day < slopes.Length; day++)
            {
                slopes[day] *=
                    (values[day] - Vector512.Create(lower))
                    * (Vector512.Create(upper) - values[day])
                    * (1 / (upper - lower));
                total += slopes[day];
            }

            local[rate] += total;
            shared[rate] += Vector512.Sum(total);
            for (var term = _termsOfRate[rate].Start.Value; term < _termsOfRate[rate].End.Value; term++)
            {
                var row = covariates.Lagged(Terms[term].Covariate, Terms[term].Lag);
                shared[Compartments.Rates + term] += Vector512.Sum(_isStatic[term] ? total * row[0] : Dot(slopes, row));
            }
        }

        for (var i = 0; i < Trajectory.Learnt.Length; i++)
        {
            local[Compartments.Rates + i] +=
                adjoint[Trajectory.Learnt[i], 0] * path.UnforcedOn(0)[(int)Trajectory.Learnt[i]];
        }
    }

    /// <summary>
    /// Sets to zero any weight that has the wrong sign, so that less mobility or a stricter policy can never raise
    /// transmission.
    /// </summary>
    public void KeepSigns()
    {
        for (var term = 0; term < Terms.Length; term++)
        {
            ref var weight = ref Parameters[Compartments.Rates + term];
            weight = weight * _design.Covariates[Terms[term].Covariate].Sign < 0 ? 0 : weight;
        }
    }

    public byte[] Export()
    {
        var (width, locations) = (OnnxGraphs.InputWidth(_design), _design.Locations.Count);
        var matrix = new float[width * Compartments.Rates];
        foreach (var (index, term) in Terms.Index())
        {
            matrix[term.Column * Compartments.Rates + (int)term.Rate] = (float)Weights[index];
        }

        var graph = new OnnxGraph("seir-encoders");
        var (covariates, location) = (graph.Input("covariates", width), graph.Input("location", 1));
        var weights = graph.Floats(matrix, width, Compartments.Rates);
        var bias = graph.Apply(
            "Add",
            graph.Floats(Parameters.Take(Compartments.Rates), Compartments.Rates),
            Local(0, Compartments.Rates)
        );
        var logits = graph.Apply("Add", graph.Apply("MatMul", covariates, weights), bias);

        // Written out, because the runtime's Sigmoid is an approximation that loses the relative precision of a small
        // rate.
        var denominator = graph.Apply("Add", graph.Floats([1f], 1), graph.Apply("Exp", graph.Apply("Neg", logits)));
        var above = graph.Apply(
            "Div",
            graph.Floats(_design.Bounds.Select(bounds => bounds.Upper - bounds.Lower), Compartments.Rates),
            denominator
        );
        graph.Output(
            "rates",
            graph.Apply("Add", graph.Floats(_design.Bounds.Select(bounds => bounds.Lower), Compartments.Rates), above),
            Compartments.Rates
        );
        graph.Output(
            "start_factors",
            graph.Apply("Exp", Local(Compartments.Rates, Trajectory.Learnt.Length)),
            Trajectory.Learnt.Length
        );
        graph.Output("weights", weights, Compartments.Rates);
        return graph.ToBytes();

        // A row for each location, and a last row of zeros for any other.
        string Local(int first, int count)
        {
            var table =
                from row in Enumerable.Range(0, locations + 1)
                from i in Enumerable.Range(first, count)
                select row < locations ? LocalOf(Parameters, row / Grid.Width)[i][row % Grid.Width] : 0;
            return graph.RowsOf(graph.Floats(table, locations + 1, count), location);
        }
    }

    // Two running sums, so that one addition need not wait for the other.
    private static Lanes Dot(ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right)
    {
        var (even, odd, day) = (Lanes.Zero, Lanes.Zero, 0);
        for (; day + 1 < left.Length; day += 2)
        {
            even += left[day] * right[day];
            odd += left[day + 1] * right[day + 1];
        }

        return day < left.Length ? even + odd + left[day] * right[day] : even + odd;
    }
}
