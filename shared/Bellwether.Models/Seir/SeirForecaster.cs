using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir;

/// <summary>The median is the compartments' own run; the quantile head only sets the spread around it.</summary>
internal sealed class SeirForecaster(SeirDesign design, ISeirGraphs graphs) : IForecaster
{
    // Locations are run in groups, which bounds the memory that all counties take.
    private const int GroupSize = 256;

    private static readonly SnapshotCache<string, IReadOnlyDictionary<string, Series>> Drivers = new();

    private readonly IReadOnlyList<SeirOutput> _outputs = SeirOutput.Of(design);

    public int DailyHorizon => design.Horizon;

    public IReadOnlyList<string> Levers => SeirScenario.LeversOf(design);

    public IReadOnlyList<string> UnprovenLevers =>
        [
            .. design
                .Covariates.Where(covariate => covariate.IsUnproven)
                .Select(covariate => covariate.Name)
                .Intersect(Levers),
        ];

    /// <summary>
    /// The series that shows how large the epidemic is, by location. Its newest date is the origin of every run.
    /// </summary>
    public static IReadOnlyDictionary<string, Series> Driver(Snapshot snapshot, SeirDesign design)
    {
        if (design.WeeklyTarget is { } target)
        {
            return snapshot.Comparable(target);
        }

        var cases = design.SignalOf(Role.Cases)!.Total!;
        return Drivers.Get(snapshot, cases, () =>
            snapshot.Clean(cases, Step.Day).ToDictionary(pair => pair.Key, pair => pair.Value.Series)
        );
    }

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var driver = Driver(task.Snapshot, design);
        var refusals = task
            .Locations.Select(location =>
                location switch
                {
                    _ when task.Snapshot.PlaceOf(location).Population is null => new Refusal(
                        location,
                        "The SEIR model needs its population. Ingest a table with the columns location and population."
                    ),
                    _ when !(driver.GetValueOrDefault(location)?.Newest >= task.Calendar.OldestUsable) => new Refusal(
                        location,
                        $"The SEIR model needs recent {design.WeeklyTarget ?? "daily cases"} here, "
                            + "and there are none that it can use."
                    ),
                    _ when driver[location]
                            .Known.Any(point => point.Value > task.Snapshot.PlaceOf(location).Population) =>
                        new Refusal(
                            location,
                            "The SEIR model cannot count more people than live here. Check the population."
                        ),
                    _ when driver[location].Known.Last().Value
                            > task.Snapshot.PlaceOf(location).Population * design.ReportedShare / 2 => new Refusal(
                        location,
                        "The SEIR model cannot explain so many reports: they imply that over half the population was "
                            + "infected in a week. Check the population, and the profile's assumptions."
                    ),
                    _ => null,
                }
            )
            .OfType<Refusal>()
            .ToList();
        var groups = task.Locations.Except(refusals.Select(refusal => refusal.Location)).Chunk(GroupSize);
        return groups
            .SelectMany(group => Forecast(task, group, driver.Values.Max(series => series.Newest)!.Value))
            .Concat<Outcome>(refusals);
    }

    // A factor never reaches zero, and a count often does. So up to the median, quantiles under one are drawn down, and
    // under a half are zero.
    private static double Countable(double value, int level) =>
        level <= Quantiles.MedianIndex ? Math.Clamp(2 * value - 1, 0, value) : value;

    private IEnumerable<Prediction> Forecast(ForecastTask task, string[] locations, DateOnly origin)
    {
        var days = task.Calendar.LastDate.DaysSince(origin);
        var inputs = new SeirInputs(task.Snapshot, design, locations, origin, origin, days).Standardise(design);
        var scenario = new SeirScenario(inputs, task.Changes);
        var projection = new Projection(inputs, graphs, design.WindowAt(inputs.Newest, days), scenario);
        var head = new HeadInputs(inputs, graphs, inputs.Newest);
        var explainer = new SeirExplainer(projection, graphs.Weights);
        var output = _outputs.Single(candidate => candidate.Signal == task.Target);
        string[] late =
        [
            .. design
                .Covariates.Index()
                .Where(pair => inputs.Newest - inputs.LastKnown[pair.Index] > ForecastCalendar.MaxDaysBehind)
                .Select(pair =>
                    $"{pair.Item.Name} was last reported on {inputs.DateOf(inputs.LastKnown[pair.Index]).Iso()}, "
                    + "and has been carried forward."
                ),
        ];
        return Enumerable
            .Range(0, locations.Length)
            .AsParallel()
            .AsOrdered()
            .Select(location =>
            {
                var horizons = Distribution(task, projection, head, output, location);
                string[] unseen = design.Locations.Contains(locations[location])
                    ? []
                    : ["This location was not in the training data, so it has no local adjustment."];
                return new Prediction(
                    locations[location],
                    horizons,
                    task.Explain
                        ? explainer.Explain(task, location, horizons[^1], Growth(projection, head, location))
                        : null
                )
                {
                    Warnings = [.. unseen, .. late, .. scenario.WarningsFor(location)],
                };
            });
    }

    private double[] Factors(int output, float[] rows) =>
        [.. graphs.QuantileFactors(output, rows).Select((factor, i) => Widened(factor, i % Quantiles.Count))];

    private double Widened(double factor, int level) =>
        Math.Pow(factor, 1 + design.TailWidening * Math.Max(0, Quantiles.NormalScores[level]) / 1.96);

    // Up to a fortnight on: a week's count against the newest week's, or by day the coming cases against the last.
    private Estimate Growth(Projection projection, HeadInputs head, int location)
    {
        var (inputs, origin) = (projection.Inputs, projection.Window.Origin);
        var days = Math.Min(14, projection.Window.End - origin);
        var channel = (int)_outputs[0].Observable.Channel;
        var point = _outputs[0].Point(projection, location, origin, origin + days);
        var before = ReportedBy(origin)
            .Or(design.IsWeekly ? _outputs[0].Point(projection, location, origin, origin) : point);
        var coming = new Quantiles(Factors(0, head.Row(location, point, days)).Select(factor => point * factor));
        var (lower, upper) = coming.Interval(90);

        // A turn that the reports have not yet shown is not sure, so the interval holds their last growth too.
        var expected = PerDay(before, coming.Median);
        var reported = PerDay(ReportedBy(origin - days), before).Or(expected);

        // A count of a few can go either way by chance, so the interval is a count wider at each end.
        return new(
            Math.Min(reported, PerDay(before, lower - 1)),
            expected,
            Math.Max(reported, PerDay(before, upper + 1))
        );

        double ObservedOn(int day) => day < 0 ? double.NaN : inputs.Observed[location, channel, day];

        double ReportedBy(int day) => design.IsWeekly ? ObservedOn(day) : ObservedOn(day) - ObservedOn(day - days);

        double PerDay(double from, double to) => Math.Log((Math.Max(0, to) + 1) / (Math.Max(0, from) + 1)) / days;
    }

    private Quantiles[] Distribution(
        ForecastTask task,
        Projection projection,
        HeadInputs head,
        SeirOutput output,
        int location
    )
    {
        var (inputs, calendar) = (projection.Inputs, task.Calendar);
        var reported = task
            .Snapshot.Clean(output.Signal, calendar.Step)
            .GetValueOrDefault(inputs.Locations[location])
            ?.Series;
        var newest = Math.Max(projection.Window.Start, inputs.DayOf(reported?.Newest ?? inputs.DateOf(inputs.Newest)));
        int[] days = [.. calendar.Horizons.Select(horizon => inputs.DayOf(calendar.DateOf(horizon)))];
        double[] points = [.. days.Select(day => output.Point(projection, location, newest, day))];
        var rows = days.SelectMany((day, i) => head.Row(location, points[i], day - Math.Min(newest, inputs.Newest)));
        var factors = Factors(_outputs.TakeWhile(other => other != output).Count(), [.. rows]);
        var start = output.IsTotal ? reported![inputs.DateOf(newest)] : 0;

        // Patients on ventilators are among those in intensive care, and those among the hospitalised, at every level;
        // and a total never falls.
        var whole = _outputs.LastOrDefault(other =>
            !other.Observable.IsTotal && other.Observable.Channel < output.Observable.Channel
        );
        var ceilings = whole is null ? null : Distribution(task, projection, head, whole, location);
        var most = design.IsWeekly
            ? task.Snapshot.PlaceOf(inputs.Locations[location]).Population!.Value
            : double.MaxValue;
        var horizons = new Quantiles[days.Length];
        for (var i = 0; i < days.Length; i++)
        {
            horizons[i] = new(
                Enumerable
                    .Range(0, Quantiles.Count)
                    .Select(level =>
                        Math.Clamp(
                            start + Countable(points[i] * factors[i * Quantiles.Count + level], level),
                            output.IsTotal && i > 0 ? horizons[i - 1].Values[level] : 0,
                            ceilings?[i].Values[level] ?? most
                        )
                    )
            );
        }

        return horizons;
    }
}
