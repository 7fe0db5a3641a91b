using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Signals;
using Bellwether.Models.Baseline;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Ensemble;

/// <summary>
/// Each location gets the members that can forecast it, in the ratio of their weights; and the baseline if none can.
/// </summary>
/// <param name="load">
/// Makes a member ready to run. It is called when the member is first needed, so that one that fails stops no other.
/// </param>
internal sealed class EnsembleForecaster(
    EnsembleDesign design,
    Func<Manifest, IModel> modelOf,
    Func<Manifest, IForecaster> load
) : IForecaster
{
    public static string FallbackWarning { get; } =
        Language.Stored("No member could forecast here, so this is the baseline's forecast.");

    private readonly Dictionary<Member, Lazy<IForecaster>> _members = design.Members.ToDictionary(
        member => member,
        member => new Lazy<IForecaster>(() => load(member.Manifest))
    );

    public int DailyHorizon => design.DailyHorizon;

    public Dependence? Dependence => design.Dependence;

    public IEnumerable<string> OtherInputs(ForecastTask task) =>
        design.Members.Any(member => member.Manifest.Model.Value is PriorModel.Id or AdaptedModel.Id)
            ? PriorModel.ForecasterFor(task.Calendar.Step).OtherInputs(task)
            : [];

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var outcomes = design.Members.Select(member => (Member: member, ByLocation: Run(member, task))).ToList();
        var unserved = task
            .Locations.Where(location => !outcomes.Any(each => each.ByLocation[location] is Prediction))
            .ToList();
        var baseline = new BaselineForecaster(new(new Dictionary<string, string>()), seed: 0)
            .Forecast(task with { Locations = [.. unserved.Where(location => !task.IsLate(location))] })
            .Concat(unserved.Where(task.IsLate).Select(TooLate))
            .ToDictionary(outcome => outcome.Location);
        var holidayFactors = unserved.Count < task.Locations.Count ? design.Holidays?.FactorsFor(task) : null;
        return task.EachLocation(location =>
        {
            List<(Member Member, Prediction Prediction)> parts = [];
            List<string> warnings = [];
            foreach (var (member, byLocation) in outcomes)
            {
                if (byLocation[location] is Prediction prediction)
                {
                    parts.Add((member, prediction));
                    warnings.AddRange(prediction.Warnings);
                }
                else
                {
                    warnings.Add($"Made without {member.Manifest.Model}. {((Refusal)byLocation[location]).Reason}");
                }
            }

            return parts.Count > 0 ? Combine(task, parts, holidayFactors) with { Warnings = [.. warnings.Distinct()] }
                : baseline[location] is Prediction fallback
                    ? EnsembleFigures.AsFallback(fallback) with
                    {
                        Warnings = [FallbackWarning, .. warnings],
                    }
                : baseline[location];
        });
    }

    private static Outcome TooLate(string location) =>
        new Refusal(location, "It needs more recent data than this location has.");

    private Dictionary<string, Outcome> Run(Member member, ForecastTask task)
    {
        try
        {
            var model = modelOf(member.Manifest);
            var late = task.Locations.Where(location => !model.ServesLateLocations && task.IsLate(location)).ToList();
            var own = task with
            {
                Snapshot = model.Complete(task.Snapshot),
                Locations = [.. task.Locations.Except(late)],
            };
            var outcomes = own.Locations.Count > 0 ? _members[member].Value.Forecast(own) : [];
            return outcomes.Select(Whole).Concat(late.Select(TooLate)).ToDictionary(outcome => outcome.Location);
        }
        catch (Exception fault) when (fault is not (OutOfMemoryException or OperationCanceledException))
        {
            return task.Locations.ToDictionary(
                location => location,
                Outcome (location) => new Refusal(location, $"It failed: {fault.GetBaseException().Message}")
            );
        }

        Outcome Whole(Outcome outcome) =>
            outcome is Prediction { Horizons.Count: var reached } && reached < task.Calendar.Horizons.Count
                ? new Refusal(outcome.Location, "It does not reach the last horizon.")
                : outcome;
    }

    private Prediction Combine(
        ForecastTask task,
        List<(Member Member, Prediction Prediction)> parts,
        Func<DateOnly, double[]>? holidayFactors
    )
    {
        var (location, combination) = (parts[0].Prediction.Location, new Combination(task.Counts));
        List<double> weights = [.. parts.Select(part => part.Member.Weight / parts.Sum(each => each.Member.Weight))];
        List<Quantiles> horizons =
        [
            .. task.Calendar.Horizons.Select(
                (_, i) =>
                    combination.Spread(
                        Combination.Mean([.. parts.Select(part => part.Prediction.Horizons[i])], weights),
                        design.Widths
                    )
            ),
        ];
        var factors = holidayFactors?.Invoke(
            task.Snapshot.Clean(task.Target, task.Calendar.Step)[location].Series.Newest!.Value
        );
        if (factors is not null)
        {
            horizons = [.. horizons.Zip(factors, (horizon, factor) => horizon.Map(value => factor * value))];
        }

        if (task.Snapshot.Catalog[task.Target].Measure == Measure.Total)
        {
            // Spreading must not let a running total fall.
            var floor = new Quantiles(
                Enumerable.Repeat(
                    task.Snapshot.Clean(task.Target, task.Calendar.Step)[location].Series.Known.Last().Value,
                    Quantiles.Count
                )
            );
            horizons = [.. horizons.Select(horizon => floor = new(floor.Values.Zip(horizon.Values, Math.Max)))];
        }

        if (!task.Explain)
        {
            return new(location, horizons, null);
        }

        var figures = EnsembleFigures.Of(design, task.Calendar, parts, weights) with
        {
            Holidays = factors is null ? null : HolidayFigures.Of(design.Holidays!, factors),
        };
        return new(
            location,
            horizons,
            Explanation.Of(
                location,
                [Sentences.Outlook(task, location, horizons[^1]), .. figures.Narrate(task.Counts)],
                figures
            )
        );
    }
}
