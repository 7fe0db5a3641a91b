using Bellwether.Core.Outlooks;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Training.Seir;

/// <summary>
/// The range and starting value of each rate. The upper bounds out of any compartment sum to at most 1, so none can go
/// negative.
/// </summary>
internal static class RateBounds
{
    // Of infections, for a mild disease. A severe one is seen more often, since those who are admitted or die are seen.
    private const double UsualDocumented = 0.2;
    private const double MostOfDocumented = 0.9;

    // The compartments move a day at a time, and none may lose more than it holds.
    private const double FewestDays = 1.5;

    private static readonly Bounds Off = new(0, 0, 0);

    /// <summary>
    /// The paper's upper bounds. Its code starts at R_e = 8.3; these start near 1, where an ongoing epidemic is.
    /// </summary>
    public static Bounds[] Daily(Structure structure) =>
        Restrict(
            structure,
            new()
            {
                [Rate.TransmissionDocumented] = new(0, 0.03, 1),
                [Rate.TransmissionUndocumented] = new(0, 0.11, 1),
                [Rate.Waning] = new(0, 0.0001, 0.001),
                [Rate.Onset] = new(0.05, 0.18, 0.2),
                [Rate.Diagnosis] = new(0.01, 0.04, 0.1),
                [Rate.RecoveryDocumented] = new(0.005, 0.05, 0.1),
                [Rate.RecoveryUndocumented] = new(0.02, 0.09, 0.1),
                [Rate.RecoveryWard] = new(0.005, 0.07, 0.1),
                [Rate.RecoveryIcu] = new(0, 0.05, 0.1),
                [Rate.RecoveryVentilator] = new(0, 0.04, 0.1),
                [Rate.Admission] = new(0, 0.006, 0.1),
                [Rate.IcuAdmission] = new(0, 0.03, 0.1),
                [Rate.Ventilation] = new(0, 0.06, 0.2),
                [Rate.DeathDocumented] = new(0, 0.0007, 0.01),
                [Rate.DeathWard] = new(0, 0.007, 0.1),
                [Rate.DeathIcu] = new(0, 0.015, 0.1),
                [Rate.DeathVentilator] = new(0, 0.025, 0.1),
            }
        );

    /// <summary>
    /// The same for another disease: its latent and infectious days hold within a fifth, and the daily series may move
    /// its admissions and deaths further.
    /// </summary>
    public static Bounds[] Daily(Structure structure, DiseaseCourse course)
    {
        var (bounds, own) = (Daily(structure), Weekly(course, structure));
        Rate[] assumed =
        [
            Rate.TransmissionDocumented,
            Rate.TransmissionUndocumented,
            Rate.Waning,
            Rate.Onset,
            Rate.Diagnosis,
            Rate.RecoveryUndocumented,
        ];
        foreach (var rate in structure == Structure.Plain ? [Rate.Onset] : assumed)
        {
            bounds[(int)rate] = own[(int)rate];
        }

        var (exit, documented) = (RateOf(course.InfectiousDays), DocumentedShare(course));
        var admitted = structure == Structure.Plain ? 0 : Math.Min(course.AdmittedShare / documented, MostOfDocumented);
        var died = Math.Min(course.DiedShare / documented, MostOfDocumented);
        Allow(Rate.Admission, admitted * exit);
        Allow(Rate.DeathDocumented, (1 - admitted) * died * exit);
        Allow(Rate.RecoveryDocumented, (1 - admitted) * (1 - died) * exit);
        Allow(Rate.DeathWard, died / Occupancy.UsualStayDays);
        return bounds;

        void Allow(Rate rate, double typical)
        {
            if (bounds[(int)rate].Upper > 0)
            {
                bounds[(int)rate] = new(0, typical, Math.Max(bounds[(int)rate].Upper, 1.2 * typical));
            }
        }
    }

    /// <summary>
    /// Weekly counts identify transmission and nothing else, so the other rates are assumptions about each disease,
    /// held within a fifth of: days from infection to infectiousness, days infectious, admissions per infection, and
    /// days of immunity.
    /// </summary>
    public static Bounds[] Weekly(DiseaseCourse course, Structure structure, Role reported = Role.Admissions)
    {
        var (exit, documented) = (RateOf(course.InfectiousDays), DocumentedShare(course));

        // Where deaths are what is reported, they all come by one path, so that a week's count steers the infected.
        var died = reported == Role.Deaths ? Math.Min(course.DiedShare, MostOfDocumented * documented) : 0;
        var admitted = Math.Min(course.AdmittedShare, documented - died);
        var inHospital = reported == Role.Deaths ? 0 : 1;
        return Restrict(
            structure,
            new()
            {
                [Rate.TransmissionDocumented] = new(0, 0.5 * exit, 1),
                [Rate.TransmissionUndocumented] = new(0, 0.95 * exit, 1),
                [Rate.Waning] = About(RateOf(course.ImmuneDays)),
                [Rate.Onset] = About(RateOf(course.LatentDays)),
                [Rate.Diagnosis] = About(documented * exit),
                [Rate.RecoveryDocumented] = About(Math.Max(0, 1 - (admitted + died) / documented) * exit),
                [Rate.RecoveryUndocumented] = About((1 - documented) * exit),
                [Rate.RecoveryWard] = About(0.18),
                [Rate.RecoveryIcu] = About(0.15),
                [Rate.RecoveryVentilator] = About(0.1),
                [Rate.Admission] = About(admitted / documented * exit),
                [Rate.IcuAdmission] = About(0.03),
                [Rate.Ventilation] = About(0.08),
                [Rate.DeathDocumented] = About(reported == Role.Deaths ? died / documented * exit : 0.0001),
                [Rate.DeathWard] = About(0.003 * inHospital),
                [Rate.DeathIcu] = About(0.015 * inHospital),
                [Rate.DeathVentilator] = About(0.04 * inHospital),
            }
        );

        static Bounds About(double rate) => new(0.8 * rate, rate, 1.2 * rate);
    }

    /// <summary>The reports per infection that those rates assume.</summary>
    public static double ReportedShare(DiseaseCourse course, Role reported) =>
        reported switch
        {
            Role.Admissions => course.AdmittedShare,
            Role.Deaths => course.DiedShare,
            _ => DocumentedShare(course),
        };

    private static double RateOf(double days) => 1 / Math.Max(FewestDays, days);

    private static double DocumentedShare(DiseaseCourse course) =>
        Math.Clamp(
            Math.Max(course.AdmittedShare, course.DiedShare) / MostOfDocumented,
            UsualDocumented,
            MostOfDocumented
        );

    private static Bounds[] Restrict(Structure structure, Dictionary<Rate, Bounds> bounds)
    {
        Rate[] critical =
        [
            Rate.IcuAdmission,
            Rate.Ventilation,
            Rate.RecoveryIcu,
            Rate.RecoveryVentilator,
            Rate.DeathIcu,
            Rate.DeathVentilator,
        ];
        Rate[] hidden =
        [
            Rate.TransmissionUndocumented,
            Rate.RecoveryUndocumented,
            Rate.Admission,
            Rate.RecoveryWard,
            Rate.DeathWard,
        ];
        foreach (
            var rate in structure == Structure.Full ? []
            : structure == Structure.County ? critical
            : [.. critical, .. hidden]
        )
        {
            bounds[rate] = Off;
        }

        if (structure == Structure.Plain)
        {
            // Everyone is diagnosed a day after onset, which leaves S, E, I, R and deaths.
            bounds[Rate.Diagnosis] = new(1, 1, 1);
            bounds[Rate.TransmissionDocumented] = new(0, 0.05, 1);
            bounds[Rate.DeathDocumented] = new(0, 0.002, 0.1);
        }

        return [.. Enum.GetValues<Rate>().Select(rate => bounds[rate])];
    }
}
