using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Profiles;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Planning;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Measures;

/// <summary>Applies changes to transmission and vaccination to a season's draws.</summary>
internal sealed class SeasonScenario
{
    private readonly PlannedRun _plan;
    private readonly IReadOnlyList<CovariateChange> _changes;
    private readonly int[] _periodOfDay;
    private readonly SeasonCompartments? _compartments;
    private readonly Spread[] _spreads;

    /// <param name="generation">Null if it is not known, which leaves only a vaccine's direct effect.</param>
    public SeasonScenario(
        PlannedRun plan,
        IReadOnlyList<CovariateChange> changes,
        Assumed assumed,
        GenerationInterval? generation
    )
    {
        var (dates, step) = (plan.Window.Dates, plan.Run.Header.Step);
        var first = step.Add(dates[0], -1).AddDays(1);
        List<DateOnly> days = [.. Enumerable.Range(0, dates[^1].DaysSince(first) + 1).Select(first.AddDays)];
        (_plan, _changes, Generation) = (plan, changes, generation);
        _periodOfDay = [.. days.Select(day => dates.Count(end => end < day))];
        Blocking = assumed.Blocking is { } text ? GivenShare.Parse(text, "blocking").Share : null;
        _spreads = Spread.ForDraws(Blocking);
        Vaccine = changes.Any(change => change.IsOfVaccine())
            ? new(plan.Snapshot, plan.Signal, (first, dates[^1]), assumed.Campaign ?? UsualCampaignStart(plan), assumed)
            : null;
        RefuseUnknownGroups();

        // A change shows in the reports about a generation later.
        var ofTransmission = changes.Where(change => change.Covariate == Levers.Transmission).ToList();
        var factors = days.Select(day =>
            ofTransmission
                .Where(change => change.AppliesOn(day.AddDays(-(int)generation!.MeanDays)))
                .Aggregate(1.0, (factor, change) => factor * change.Apply(1))
        );
        _compartments = generation is null ? null : new(generation, _periodOfDay, [.. factors]);
    }

    /// <summary>Null unless it is changed.</summary>
    public Vaccine? Vaccine { get; }

    public GenerationInterval? Generation { get; }

    /// <summary>The share of the vaccine's protection that stops infection, if the user gave it.</summary>
    public double? Blocking { get; }

    /// <summary>Areas have their own epidemics, and add up. The groups of one area share its epidemic.</summary>
    public Effect On(string location)
    {
        if (PartsOf(location) is [var part, ..] parts && !IsGroup(part))
        {
            var sum = parts.Select(On).Aggregate((all, one) => all.Plus(one));
            return sum with { Unchanged = sum.Unchanged with { Course = _plan.Paths.Courses.Of(location) } };
        }

        var area =
            IsGroup(location) && _plan.Sums.WholeOf(location) is { } whole && PartsOf(whole).Count > 0
                ? whole
                : location;
        var groups = GroupsOf(area).Select(DirectOn).ToList();
        var own =
            area == location
                ? groups.Select(group => group.Effect).Aggregate((all, one) => all.Plus(one))
                : groups.Find(group => group.Effect.Unchanged.Course.Location == location)!.Effect;
        own = own with { Unchanged = own.Unchanged with { Course = _plan.Paths.Courses.Of(location) } };
        return _compartments is null
            ? own
            : own with
            {
                Changed = [.. own.Changed.Zip(FactorsOf(groups, _compartments), Product)],
            };
    }

    /// <summary>The places whose vaccination a location's effect comes from.</summary>
    public IEnumerable<string> SmallestPartsOf(string location) =>
        PartsOf(location) is [_, ..] parts ? parts.SelectMany(SmallestPartsOf) : [location];

    private static double[] Product(double[] values, double[] factors) =>
        [.. values.Zip(factors, (value, factor) => value * factor)];

    private static DateOnly? UsualCampaignStart(PlannedRun plan)
    {
        var year = Seasonality.Of(plan.Snapshot, plan.Signal.Name, plan.Run.Header.Step);
        var nearFirst = PeakWindow
            .SeasonOf(plan.Window.Dates[plan.Window.Dates.Length / 2], year.Season)
            .From.AddDays(15);
        return year.IsSeasonal ? new(nearFirst.Year, nearFirst.Month, 1) : null;
    }

    private IReadOnlyList<string> PartsOf(string location) =>
        _plan.Has(location) ? _plan.Paths.Courses.PartsOf(location) : [];

    private IReadOnlyList<string> GroupsOf(string area) => PartsOf(area) is [_, ..] groups ? groups : [area];

    private bool IsGroup(string location) => _plan.Snapshot.PlaceOf(location).Group is not null;

    // With H events there would have been H·(1 − c′v′)/(1 − cv), for coverage c and effectiveness v (Tokars et al.
    // 2018).
    private Protected DirectOn(string location)
    {
        var unchanged = _plan.CourseOf(location);
        var none = new double[_periodOfDay.Length];
        var (before, after) = (
            Vaccine?.Protection(location, []) ?? none,
            Vaccine?.Protection(location, _changes) ?? none
        );
        double[] factors =
        [
            .. _periodOfDay
                .Index()
                .GroupBy(day => day.Item, day => (1 - after[day.Index]) / (1 - before[day.Index]))
                .Select(period => period.Average()),
        ];
        var direct = Array.ConvertAll(unchanged.Draws, draw => Product(draw, factors));
        return new(new(unchanged, Vaccine is null ? null : direct, direct), before, after);
    }

    // The area's protection is its groups', each counted by its events.
    private double[][] FactorsOf(List<Protected> groups, SeasonCompartments compartments)
    {
        var weights = groups.ConvertAll(group => group.Effect.Unchanged.Sums().Average() + 1e-12);
        var (before, after) = (MeanOf(group => group.Before), MeanOf(group => group.After));
        var events = Draws.Sum(groups.Select(group => group.Effect.Unchanged.Draws));
        return
        [
            .. events
                .AsParallel()
                .AsOrdered()
                .Select((draw, number) => compartments.Factors(draw, before, after, _spreads[number])),
        ];

        double[] MeanOf(Func<Protected, double[]> days) =>
            [
                .. _periodOfDay.Select(
                    (_, day) => groups.Zip(weights, (group, weight) => weight * days(group)[day]).Sum() / weights.Sum()
                ),
            ];
    }

    private void RefuseUnknownGroups()
    {
        var places = _plan
            .Snapshot.LocationsOf(_plan.Signal.Name, _plan.Run.Header.Step)
            .Select(_plan.Snapshot.PlaceOf)
            .ToList();
        var named = _changes.Select(change => change.Group).OfType<string>().Concat(Vaccine?.GroupsNamed ?? []);
        if (named.FirstOrDefault(group => !places.Exists(place => Vaccine.IsFor(place, group))) is { } unknown)
        {
            throw BellwetherException.Unknown(
                Fault.WrongCall,
                "group",
                unknown,
                places.Select(place => place.Group ?? place.Code).Distinct()
            );
        }
    }

    private sealed record Protected(Effect Effect, double[] Before, double[] After);
}
