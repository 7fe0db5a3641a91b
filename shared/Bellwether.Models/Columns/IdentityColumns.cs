using Bellwether.Core.Signals;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>What tells one series from another, for a model that learns from many.</summary>
internal static class IdentityColumns
{
    public static IEnumerable<Column> All(ColumnContext context) =>
        [
            new("log_population", ColumnGroup.Identity, cell =>
                Math.Log((cell.Own.Population ?? Panel.UsualPopulation) / Panel.UsualPopulation)
            ),
            new("log_high_count", ColumnGroup.Identity, cell =>
                cell.Panel.Signal.IsAdditive ? Math.Log(cell.Own.High) : 0
            ),
            Flag("is_additive", signal => signal.IsAdditive),
            Flag("is_ed_share", signal => signal.Role == Role.EdShare),
            Flag("is_clinic_share", signal => signal.Role == Role.ClinicShare),
            .. context.Diseases.Select(
                (disease, i) => Flag($"is_disease_{i + 1}", signal => signal.Disease == disease)
            ),
            Flag("is_target", signal => signal.Name == context.Target),
        ];

    private static Column Flag(string name, Func<Signal, bool> holds) =>
        new(name, ColumnGroup.Identity, cell => holds(cell.Panel.Signal) ? 1 : 0);
}

/// <summary>The columns of one of the leading signals. All are 0 where it has no value.</summary>
internal sealed class LeadColumns(int lead)
{
    public Column Present() => Of("present", (_, _) => 1) with { Power = 0 };

    /// <param name="read">From the target's cell and the lead's.</param>
    public Column Of(string name, Func<Cell, Cell, double> read) =>
        new($"lead{lead + 1}_{name}", ColumnGroup.Leads, cell => cell.Lead(lead) is { } other ? read(cell, other) : 0)
        {
            Lead = lead,
        };

    public static IEnumerable<LeadColumns> In(ColumnContext context) =>
        Enumerable
            .Range(0, context.Leads.Values.Max(leads => (int?)leads.Count) ?? 0)
            .Select(lead => new LeadColumns(lead));
}
