using System.Text.Json.Nodes;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Languages;

namespace Bellwether.Pipeline.Alerting;

internal enum WebhookFormat
{
    /// <summary>The event itself.</summary>
    Json,
    Slack,
    Teams,
}

/// <summary>An alert as each kind of receiver takes it. Users' text is never read as markup.</summary>
internal static class WebhookMessages
{
    public static byte[] Of(AlertEvent alert, WebhookFormat format, Language language)
    {
        var said = alert.In(language);
        return format switch
        {
            WebhookFormat.Slack => Json.Write(ForSlack(TitleOf(alert, language), said.Reason)),
            WebhookFormat.Teams => Json.Write(ForTeams(TitleOf(alert, language), said.Reason)),
            _ => Json.Write(said),
        };
    }

    private static string TitleOf(AlertEvent alert, Language language)
    {
        var (dataset, rule) = (alert.Dataset, alert.Rule);
        return (alert.Kind, alert.Corrects) switch
        {
            (AlertKind.Fired, null) => language.Say($"Alert fired in {dataset}, by the rule {rule}"),
            (_, null) => language.Say($"Alert cleared in {dataset}, by the rule {rule}"),
            (AlertKind.Fired, _) => language.Say($"Correction: alert fired in {dataset}, by the rule {rule}"),
            _ => language.Say($"Correction: alert cleared in {dataset}, by the rule {rule}"),
        };
    }

    private static JsonObject ForSlack(string title, string reason) =>
        new()
        {
            ["text"] = $"{title}\n{reason}".Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"),
            ["mrkdwn"] = false,
        };

    // An Adaptive Card. Its TextBlock would read Markdown, and a TextRun does not.
    private static JsonObject ForTeams(string title, string reason)
    {
        var card = new JsonObject
        {
            ["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json",
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = new JsonArray(Paragraph(title, "bolder"), Paragraph(reason, "default")),
        };
        var attachment = new JsonObject
        {
            ["contentType"] = "application/vnd.microsoft.card.adaptive",
            ["content"] = card,
        };
        return new() { ["type"] = "message", ["attachments"] = new JsonArray(attachment) };

        static JsonObject Paragraph(string text, string weight)
        {
            var run = new JsonObject
            {
                ["type"] = "TextRun",
                ["text"] = text,
                ["weight"] = weight,
            };
            return new() { ["type"] = "RichTextBlock", ["inlines"] = new JsonArray(run) };
        }
    }
}
