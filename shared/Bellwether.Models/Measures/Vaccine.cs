using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Measures;

/// <summary>What is known of a disease's vaccine: what the user gives, over what the dataset holds.</summary>
internal sealed class Vaccine
{
    // A dose protects from so many days after it, as in CDC's method.
    private const int DaysToProtect = 14;

    // Nobody could say how many there would have been if no case can arise.
    private const double MostProtection = 0.99;

    private readonly Snapshot _snapshot;
    private readonly Signal _target;
    private readonly (DateOnly First, DateOnly Last) _season;
    private readonly List<GivenShare> _coverages;
    private readonly List<GivenShare> _effectiveness;

    /// <param name="season">Its first and last days.</param>
    public Vaccine(
        Snapshot snapshot,
        Signal target,
        (DateOnly First, DateOnly Last) season,
        DateOnly? campaignStart,
        Assumed assumed
    )
    {
        (_snapshot, _target, _season, Start) = (snapshot, target, season, campaignStart);
        _coverages = [.. (assumed.Coverage ?? []).Select(text => GivenShare.Parse(text, Levers.Coverage))];
        _effectiveness =
        [
            .. (assumed.Effectiveness ?? []).Select(text => GivenShare.Parse(text, Levers.Effectiveness)),
        ];
        if (_effectiveness.Exists(given => given.Date is not null))
        {
            throw BellwetherException.WrongCall(
                Levers.Effectiveness,
                "An effectiveness has no date. To lower it from some day, add a change."
            );
        }
    }

    /// <summary>The campaign's first day; null where coverage stands all year.</summary>
    public DateOnly? Start { get; }

    public IEnumerable<string> GroupsNamed =>
        _coverages.Concat(_effectiveness).Select(given => given.Group).OfType<string>();

    public static bool IsFor(Place place, string group) =>
        group.Equals(place.Code, StringComparison.OrdinalIgnoreCase)
        || group.Equals(place.Group, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The share of a location's risk that the vaccine takes away on each day of the season: coverage × effectiveness.
    /// </summary>
    public double[] Protection(string location, IEnumerable<CovariateChange> changes)
    {
        var own = changes
            .Where(change =>
                change.IsOfVaccine()
                && (change.Group is null || Lineage(location).Any(place => IsFor(place, change.Group)))
            )
            .ToLookup(change => change.Covariate == Levers.Effectiveness);
        var campaign = own[false].Aggregate(CampaignIn(location), (before, change) => before.Changed(change, _season));
        var usual = EffectivenessIn(location);
        return
        [
            .. from days in Enumerable.Range(0, _season.Last.DaysSince(_season.First) + 1)
            let day = _season.First.AddDays(days)
            let percent = own[true]
                .Where(change => change.AppliesOn(day))
                .Aggregate(100 * usual, (before, change) => change.Apply(before))
            select Math.Min(MostProtection, campaign.On(day.AddDays(-DaysToProtect)) * Checked(percent)),
        ];

        static double Checked(double percent) =>
            percent is >= 0 and <= 100
                ? percent / 100
                : throw BellwetherException.WrongCall(
                    "changes",
                    $"An effectiveness cannot be {Text.Readable(percent)}%."
                );
    }

    public double FinalCoverageIn(string location) => CampaignIn(location).On(_season.Last);

    public double EffectivenessIn(string location) =>
        GivenFor(location, _effectiveness) is [.., var given] ? given.Share
        : Ingested(Signal.Effectiveness, location) is [.., var newest] ? newest.Share
        : Static(Levers.Effectiveness, location) ?? throw Unknown(Levers.Effectiveness, location);

    private Campaign CampaignIn(string location)
    {
        var given = GivenFor(location, _coverages);
        var dated =
            given.Count > 0
                ?
                [
                    .. given
                        .Where(each => each.Date is not null)
                        .Select(each => (Date: each.Date!.Value, each.Share))
                        .OrderBy(point => point.Date),
                ]
                : Ingested(Signal.Coverage, location);
        var final = given.FindLast(each => each.Date is null)?.Share;
        if (dated.Count == 0)
        {
            var share = final ?? Static(Levers.Coverage, location) ?? throw Unknown(Levers.Coverage, location);
            return Start is { } first ? Campaign.Usual(first, share) : new(_ => share);
        }

        if (Start is not { } start)
        {
            return Campaign.Through(dated);
        }

        // Until this campaign has figures, the last one that has stands for it.
        var years = Enumerable.Range(0, 200).First(back => dated[^1].Date.AddYears(back) >= start);
        List<(DateOnly Date, double Share)> known =
        [
            .. dated
                .Select(point => (Date: point.Date.AddYears(years), point.Share))
                .Where(point => point.Date >= start),
        ];
        var hasStood =
            given.Count == 0
            && dated.TrueForAll(point => point.Share >= dated.Max(each => each.Share) / 2)
            && dated[^1].Date >= dated[0].Date.AddYears(1);
        return hasStood ? Campaign.Through(dated) : Campaign.Partly(start, known, final);
    }

    // The place itself, and then each that it lies in.
    private IEnumerable<Place> Lineage(string location) =>
        _snapshot.Places.AncestorsOf(location).Prepend(location).Select(_snapshot.PlaceOf);

    private List<GivenShare> GivenFor(string location, List<GivenShare> all) =>
        Lineage(location)
            .Select(place => all.FindAll(given => given.Group is { } group && IsFor(place, group)))
            .FirstOrDefault(own => own.Count > 0)
        ?? all.FindAll(given => given.Group is null);

    // A vaccine that names no disease is the target's only where the dataset has no other.
    private List<(DateOnly Date, double Share)> Ingested(string topic, string location)
    {
        var signals = _snapshot.Catalog.WithoutTotals.ToList();
        var isOnlyDisease = signals.TrueForAll(signal => signal.Disease is null || signal.Disease == _target.Disease);
        var found =
            from signal in signals
            where signal.Topic == topic && (signal.Disease is null ? isOnlyDisease : signal.Disease == _target.Disease)
            let all = _snapshot.Published(signal.Name, _snapshot.StepsOf(signal.Name)[0])
            let whole = WholeOf(signal.Name, all.Values.SelectMany(series => series.Known, (_, point) => point.Value))
            from place in Lineage(location)
            where all.ContainsKey(place.Code)
            select all[place.Code]
                .Known.Where(point => point.Date <= _season.Last)
                .Select(point => (point.Date, point.Value / whole))
                .ToList();
        return found.FirstOrDefault(points => points.Count > 0) ?? [];
    }

    private double? Static(string name, string location) =>
        (
            from column in new[] { $"{_target.Disease}-{name}", name }
            let values = _snapshot.Statics.GetValueOrDefault(column)
            from place in Lineage(location)
            where values?.ContainsKey(place.Code) == true
            select (double?)values![place.Code] / WholeOf(column, values.Values)
        ).FirstOrDefault();

    // The number that stands for everyone.
    private static double WholeOf(string name, IEnumerable<double> values) =>
        values.DefaultIfEmpty().Max() switch
        {
            <= 1 => 1,
            <= 100 => 100,
            var most => throw BellwetherException.BadData(
                $"{name} reaches {Text.Readable(most)}, so it is no percentage or proportion."
            ),
        };

    private static BellwetherException Unknown(string what, string location) =>
        BellwetherException.WrongCall(
            what,
            $"The vaccine's {what} in {location} is not known. Give it, as in --{what} 45%, "
                + $"or ingest a column named {what}."
        );
}
