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
    private const double Documented = 0.2;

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
    /// Weekly counts identify transmission and nothing else, so the other rates are assumptions about each disease,
    /// held within a fifth of: days from infection to infectiousness, days infectious, admissions per infection, and
    /// days of immunity.
    /// </summary>
    public static Bounds[] Weekly(DiseaseCourse course, Structure structure, Role reported = Role.Admissions)
    {
        var (latent, infectious, admitted, immune, _) = course;
        var exit = 1 / infectious;

        // Where deaths are what is reported, they all come by one path, so that a week's count steers the infected.
        var died = reported == Role.Deaths ? course.DiedShare : 0;
        var inHospital = reported == Role.Deaths ? 0 : 1;
        return Restrict(
            structure,
            new()
            {
                [Rate.TransmissionDocumented] = new(0, 0.5 * exit, 1),
                [Rate.TransmissionUndocumented] = new(0, 0.95 * exit, 1),
                [Rate.Waning] = About(1.0 / immune),
                [Rate.Onset] = About(1 / latent),
                [Rate.Diagnosis] = About(Documented * exit),
                [Rate.RecoveryDocumented] = About(Math.Max(0, 1 - (admitted + died) / Documented) * exit),
                [Rate.RecoveryUndocumented] = About((1 - Documented) * exit),
                [Rate.RecoveryWard] = About(0.18),
                [Rate.RecoveryIcu] = About(0.15),
                [Rate.RecoveryVentilator] = About(0.1),
                [Rate.Admission] = About(admitted / Documented * exit),
                [Rate.IcuAdmission] = About(0.03),
                [Rate.Ventilation] = About(0.08),
                [Rate.DeathDocumented] = About(reported == Role.Deaths ? died / Documented * exit : 0.0001),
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
            _ => Documented,
        };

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
