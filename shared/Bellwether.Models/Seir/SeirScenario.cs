using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using Bellwether.Core;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir;

/// <summary>Applies a scenario's changes to a run, and notes where they leave the range that training saw.</summary>
internal sealed class SeirScenario(SeirInputs inputs, IReadOnlyList<CovariateChange> changes)
{
    /// <summary>A lever that is no covariate: a factor on both transmission rates, 1 when left alone.</summary>
    public const string Transmission = "transmission";

    // A rate within this share of its range from a bound barely answers to its covariates any more.
    private const double NearBound = 0.02;

    private static readonly Rate[] TransmissionRates = [Rate.TransmissionDocumented, Rate.TransmissionUndocumented];

    private readonly ConcurrentDictionary<(int Location, string Covariate), string> _warnings = new();

    public static IReadOnlyList<string> LeversOf(SeirDesign design) =>
        [
            Transmission,
            .. design
                .Covariates.Where(covariate =>
                    covariate.Kind == CovariateKind.External
                    || (
                        covariate.Kind == CovariateKind.Own && OwnCovariates.Named(covariate.Name).Needs == Role.EdShare
                    )
                )
                .Select(covariate => covariate.Name),
        ];

    public IEnumerable<string> WarningsFor(int location) =>
        _warnings.Where(pair => pair.Key.Location == location).Select(pair => pair.Value).Order(StringComparer.Ordinal);

    public void ChangeCovariates(int block, Window window, CovariateWindow covariates)
    {
        foreach (var change in changes.Where(change => change.Covariate != Transmission))
        {
            var (index, covariate) = inputs
                .Design.Covariates.Index()
                .Single(pair => pair.Item.Name == change.Covariate);
            var (scale, row) = (covariate.Scale, 0);
            foreach (ref var values in covariates.Lagged(index, 0))
            {
                for (var lane = 0; lane < Grid.Width && change.AppliesOn(inputs.DateOf(window.Start + row)); lane++)
                {
                    var value = change.Apply(scale.Restore(values[lane]));
                    values = values.WithElement(lane, scale.Standardise(value));
                    if (Math.Abs(value - scale.Clamp(value)) > 1e-9)
                    {
                        _warnings[(block * Grid.Width + lane, covariate.Name)] =
                            $"{covariate.Name} goes outside the range seen in training "
                            + $"({Text.Readable(scale.Min)} to {Text.Readable(scale.Max)}), "
                            + "so its effect is an extrapolation.";
                    }
                }

                row++;
            }
        }
    }

    public void ChangeRates(int block, Window window, Trajectory path)
    {
        foreach (var change in changes.Where(change => change.Covariate == Transmission))
        {
            for (var day = 0; day < window.Days; day++)
            {
                // A day's rates produce the next day's state.
                var factor = change.AppliesOn(inputs.DateOf(window.Start + day + 1)) ? change.Apply(1) : 1;
                foreach (var rate in TransmissionRates)
                {
                    path[rate, day] = Vector512.Clamp(path[rate, day] * factor, Lanes.Zero, Lanes.One);
                }
            }
        }

        if (changes.Count > 0)
        {
            NoteBounds(block, window, path);
        }
    }

    private void NoteBounds(int block, Window window, Trajectory path)
    {
        var reached =
            from rate in TransmissionRates
            let bounds = inputs.Design.Bounds[(int)rate]
            where bounds.Upper > bounds.Lower
            from day in Enumerable.Range(window.Forced, window.Days - window.Forced)
            from lane in Enumerable.Range(0, Grid.Width)
            where path[rate, day][lane] >= double.Lerp(bounds.Upper, bounds.Lower, NearBound)
            select lane;
        foreach (var lane in reached.Distinct())
        {
            _warnings[(block * Grid.Width + lane, Transmission)] =
                "A transmission rate has hit its upper bound, so the scenario's effect is less than was asked for.";
        }
    }
}
