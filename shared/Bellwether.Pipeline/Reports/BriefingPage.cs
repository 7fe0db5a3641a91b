using Bellwether.Core;

namespace Bellwether.Pipeline.Reports;

/// <summary>A bulletin's first page.</summary>
internal static class BriefingPage
{
    public static Html Of(Briefing briefing)
    {
        var alerts =
            briefing.OpenAlerts > 0
                ? Html.Of($"<p><strong>{Text.Count(briefing.OpenAlerts, "open alert")}.</strong></p>")
                : Html.Empty;
        return Html.Of(
            $"""
            <section class='briefing'><h2>What needs attention</h2>
            <p class='headline'>{briefing.Headline}</p>
            {Part("Unusual", briefing.Unusual.Select(line => line.Text))}{alerts}
            {Part("High or rising", briefing.HighOrRising.Select(line => line.Text))}
            {(briefing.Quiet is { } quiet ? Html.Of($"<h3>Quiet</h3><p>{quiet}</p>") : Html.Empty)}
            {Part("Gaps in the data", briefing.Caveats)}</section>
            """
        );
    }

    private static Html Part(string heading, IEnumerable<string> lines) =>
        lines.ToList() is [_, ..] all ? Html.Of($"<h3>{heading}</h3>{Html.List(all)}") : Html.Empty;
}
