using Bellwether.Core.Signals;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Format1;

/// <summary>
/// An SEIR design of format 1 knew its signals by fixed names, and its one holiday by its covariates'.
/// </summary>
internal static class Format1Seir
{
    private static readonly SeirSignal[] Daily =
    [
        new(Role.Cases, "cases", "cumulative-cases"),
        new(Role.Deaths, "deaths", "cumulative-deaths"),
        new(Role.Admissions, "admissions", "cumulative-admissions"),
        new(Role.Recovered, "recovered", "cumulative-recovered"),
        new(Role.Hospitalized, "hospitalized"),
        new(Role.InIcu, "in-icu"),
        new(Role.Ventilated, "ventilated"),
    ];

    /// <summary>A later design is returned as it is.</summary>
    public static SeirDesign Upgrade(SeirDesign design)
    {
        if (design.Signals.Count > 0)
        {
            return design;
        }

        var holidays = HolidayTerm.Around(Format1Names.Christmas);
        return design with
        {
            Signals = design.WeeklyTarget is { } target ? Weekly(target) : Daily,
            Covariates =
            [
                .. design.Covariates.Select(covariate =>
                    covariate with
                    {
                        Holiday = holidays.GetValueOrDefault(covariate.Name),
                    }
                ),
            ],
        };
    }

    private static SeirSignal[] Weekly(string target) =>
        [
            new(Role.Admissions, target),
            new(Role.EdShare, Format1Names.EdShareOf(Format1Names.DiseaseOf(target) ?? target)),
        ];
}
