using System.Runtime.CompilerServices;
using Bellwether.Core.Signals;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>A panel's columns of logarithms, whole, with the other signal that best leads it.</summary>
internal sealed class LogRows
{
    // It bounds the work in a dataset of many diseases.
    private const int MostCandidates = 12;

    private static readonly ConditionalWeakTable<Panel, LogRows> Cache = [];

    private readonly Panel _panel;
    private readonly Lazy<(string Name, LeadLink Link)?> _lead;

    private LogRows(Panel panel) => (_panel, _lead) = (panel, new(FindLead));

    public string? LeadName => _lead.Value?.Name;

    public static LogRows Of(Panel panel) => Cache.GetValue(panel, each => new(each));

    /// <summary>With <paramref name="isLate"/>, other locations' later values are among them.</summary>
    public float[] At(string location, int index, bool isLate = false)
    {
        var row = new float[LogInputs.Count];
        var ahead = isLate ? _panel.Length - 1 - index : 0;
        LogInputs.Write(row, _panel.Logs, _lead.Value?.Link, _panel.PlaceOf(location), index, ahead);
        return row;
    }

    // The shipped networks know how signals of a disease follow each other, and nothing of weather or policy.
    private (string Name, LeadLink Link)? FindLead()
    {
        var candidates = _panel
            .OtherSignals.Where(other => other.IsOutcome || other.Topic == Signal.Wastewater)
            .Take(MostCandidates)
            .Where(other => _panel.LogsOf(other).Series.Any(series => series?.Has(_panel.Length - 1) == true));
        return LeadFinder.Rank(candidates, _panel).FirstOrDefault(lead => lead.IsProven) is { Signal: var best }
            ? (best.Name, new(_panel.Logs, _panel.LogsOf(best)))
            : null;
    }
}
