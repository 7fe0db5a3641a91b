using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>Which covariates a snapshot offers, and which rates read each.</summary>
internal static class CovariatePlan
{
    // More static values than this are a whole census table, which fifty locations cannot support. The user then
    // chooses.
    private const int MostStatics = 12;

    private static readonly Rate[] Transmission = [Rate.TransmissionDocumented, Rate.TransmissionUndocumented];
    private static readonly Rate[] Fatality =
    [
        Rate.DeathDocumented,
        Rate.DeathWard,
        Rate.DeathIcu,
        Rate.DeathVentilator,
    ];
    private static readonly Rate[] Hospital =
    [
        Rate.RecoveryWard,
        Rate.RecoveryIcu,
        Rate.RecoveryVentilator,
        Rate.IcuAdmission,
        Rate.Ventilation,
    ];
    private static readonly int[] Week = [.. Enumerable.Range(1, SeirDesign.LongestLag)];

    public static IReadOnlyList<Covariate> For(
        Snapshot snapshot,
        SeirSettings settings,
        SeirDesign design,
        List<string> notes
    )
    {
        IEnumerable<Covariate> all = settings.Encoders
            ?
            [
                .. Statics(snapshot, settings, design, notes),
                .. Calendar(snapshot, design),
                .. External(snapshot, settings),
                .. Own(settings, design),
            ]
            : [];
        return
        [
            .. all.Select(covariate => covariate with { Rates = [.. covariate.Rates.Where(IsLearnt)] })
                .Where(covariate => covariate.Rates.Count > 0),
        ];

        bool IsLearnt(Rate rate) => design.Bounds[(int)rate].Upper > design.Bounds[(int)rate].Lower;
    }

    /// <summary>The signals that a design reads.</summary>
    public static IReadOnlyList<string> SignalsOf(SeirDesign design) =>
        [
            .. SeirOutput
                .Of(design)
                .DistinctBy(output => output.Observable)
                .Select(output => output.Signal)
                .Union(
                    design
                        .Covariates.Where(covariate => covariate.Kind == CovariateKind.External)
                        .Select(covariate => covariate.Name)
                )
                .Union(
                    design
                        .Covariates.Where(covariate => covariate.Kind == CovariateKind.Own && design.IsWeekly)
                        .Select(covariate => design.SignalOf(OwnCovariates.Named(covariate.Name).Needs)!.Name)
                ),
        ];

    private static IEnumerable<Covariate> Statics(
        Snapshot snapshot,
        SeirSettings settings,
        SeirDesign design,
        List<string> notes
    )
    {
        var available = snapshot.Statics.Keys.Order(StringComparer.Ordinal).ToList();
        if (settings.Statics is null && available.Count > MostStatics)
        {
            notes.Add(
                $"The dataset has {available.Count} static values, too many to use all. None was used; "
                    + "choose some with --set statics=NAME,NAME."
            );
        }

        var names = settings.Statics ?? (available.Count > MostStatics ? [] : available);
        if (names.FirstOrDefault(name => !available.Contains(name.Replace(CovariateSource.PerHead, ""))) is { } unknown)
        {
            throw BellwetherException.Unknown(Fault.NotFound, "static value", unknown, available);
        }

        Rate[] rates = design.IsWeekly ? Transmission : [.. Enum.GetValues<Rate>().Where(rate => rate != Rate.Onset)];
        return names.Select(name => new Covariate(name, CovariateKind.Static, rates, [0]));
    }

    private static IEnumerable<Covariate> Calendar(Snapshot snapshot, SeirDesign design)
    {
        if (!design.IsWeekly)
        {
            Rate[] reported = [Rate.Diagnosis, Rate.Admission, Rate.RecoveryWard, .. Fatality];
            return [new(CalendarCovariates.Weekday, CovariateKind.Calendar, reported, Week)];
        }

        var holidays = snapshot.Profile.Knowledge.Holidays.SelectMany(HolidayTerm.Around);
        var usual = UsualSeason.CovariatesFor(snapshot, design.WeeklyTarget!, Transmission);

        // Beside the usual growth, the yearly wave is enough.
        var waves = CalendarCovariates.Waves.Keys.Take(usual.Count > 0 ? 2 : 4);
        return
        [
            .. usual,
            .. waves.Select(OnTransmission),
            .. holidays.Select(term => OnTransmission(term.Key) with { Holiday = term.Value }),
        ];

        static Covariate OnTransmission(string name) => new(name, CovariateKind.Calendar, Transmission, [0]);
    }

    private static IEnumerable<Covariate> External(Snapshot snapshot, SeirSettings settings)
    {
        var names = settings.Covariates
            ??
            [
                .. snapshot
                    .Catalog.WithoutTotals.Where(signal => signal.Role is Role.Mobility or Role.Policy or Role.Tests)
                    .Select(signal => signal.Name),
            ];
        if (
            (settings.Raising ?? []).Concat(settings.Lowering ?? []).FirstOrDefault(name => !names.Contains(name)) is
            { } unknown
        )
        {
            throw BellwetherException.Unknown(Fault.WrongCall, "covariate", unknown, names);
        }

        foreach (var name in names)
        {
            snapshot.Require(name, "covariate");
            var role = snapshot.Catalog[name].Role;
            var raises = settings.Raising?.Contains(name) ?? role == Role.Mobility;
            var lowers = settings.Lowering?.Contains(name) ?? role == Role.Policy;
            var sign =
                raises ? 1
                : lowers ? -1
                : 0;
            yield return new(
                name,
                CovariateKind.External,
                role == Role.Tests ? [Rate.Diagnosis, Rate.Admission] : Transmission,
                Week,
                sign
            );
        }
    }

    private static IEnumerable<Covariate> Own(SeirSettings settings, SeirDesign design) =>
        from own in OwnCovariates.All
        where settings.OwnCovariates && own.IsWeekly == design.IsWeekly
        where design.SignalOf(own.Needs) is not null
        // With immunity in the compartments, the past burden would count twice.
        where design.ReportedShare is null || own.Name != OwnCovariates.RecentBurden
        select new Covariate(
            own.Name,
            CovariateKind.Own,
            [.. own.RateGroups.SelectMany(RatesOf)],
            [0],
            Fade: own.Fades ? settings.TrendFade : 1
        );

    private static Rate[] RatesOf(RateGroup group) =>
        group switch
        {
            RateGroup.Transmission => Transmission,
            RateGroup.Admission => [Rate.Admission],
            RateGroup.Hospital => Hospital,
            _ => Fatality,
        };
}
