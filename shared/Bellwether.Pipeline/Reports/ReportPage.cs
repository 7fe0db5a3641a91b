using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>Bulletins as one HTML file, which has no script and needs no other file.</summary>
internal static class ReportPage
{
    public const string Policy = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

    // With more diseases than this, a quiet one has only its mention on the first page.
    private const int MostQuietSections = 6;

    public static string Of(Report report, DateOnly today)
    {
        var (briefing, bulletins) = report;
        var (run, language) = (bulletins[0].Run, bulletins[0].Language);
        var shown = bulletins.Where(bulletin =>
            bulletins.Count <= MostQuietSections
            || bulletin.Overview.Notes.Count > 0
            || briefing.Attention.Contains(bulletin.Run.Target.Value)
        );
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        var title = language.Say(
            $"{language.Title(run.Dataset):title}: bulletin of {bulletins.Max(bulletin => bulletin.Run.AsOf):date}"
        );
        var notices = new[]
        {
            run.Use == RunUse.Draft ? language.Say("This is a draft. No editor has approved it.") : null,
            run.Simulated
                ? Phrases.Joined(
                    language.Say("Simulated data."),
                    language.Say("These figures are invented, and say nothing about any real place.")
                )
                : null,
        };
        return Html.Of(
                $"""
                <!doctype html>
                <html lang='{language.Code}'><head><meta charset='utf-8'>
                <meta name='viewport' content='width=device-width, initial-scale=1'>
                <meta http-equiv='Content-Security-Policy' content='{Policy}'>
                <title>{title}</title><style>{Html.Trusted(style.ReadToEnd())}</style></head>
                <body><main><h1>{title}</h1><p class='aside'>{language.Say($"Written by Bellwether on {today}.")}</p>
                {notices.Select(notice => Html.Paragraph("notice", notice))}
                {SituationPage.Of(bulletins)}{BriefingPage.Of(briefing, language)}{SeasonPage.OfBeds(
                    report.Beds,
                    language
                )}
                {shown.Select(bulletin => new TargetPage(bulletin).Of(today))}
                </main></body></html>
                """
            )
            .ToString();
    }
}
