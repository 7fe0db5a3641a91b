using Bellwether.Core.Languages;

namespace Bellwether.Pipeline.Reports;

/// <summary>A bulletin's first page.</summary>
internal static class BriefingPage
{
    public static Html Of(Briefing briefing, Language language)
    {
        var count = briefing.OpenAlerts;
        var alerts =
            count > 0
                ? Html.Of(
                    $"<p><strong>{language.Say(count, $"{count} open alert", $"{count} open alerts")}.</strong></p>"
                )
                : Html.Empty;
        var quiet = briefing.Quiet is null
            ? Html.Empty
            : Html.Of($"<h3>{language.Say("Quiet")}</h3><p>{briefing.Quiet}</p>");
        return Html.Of(
            $"""
            <section class='briefing'><h2>{language.Say("What needs attention")}</h2>
            <p class='headline'>{briefing.Headline}</p>
            {Html.Part(language.Say("Unusual"), briefing.Unusual.Select(line => line.Text))}{alerts}
            {Html.Part(language.Say("High or rising"), briefing.HighOrRising.Select(line => line.Text))}{quiet}
            {Html.Part(language.Say("Gaps in the data"), briefing.Caveats)}</section>
            """
        );
    }
}
