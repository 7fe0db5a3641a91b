using System.Text.Json.Nodes;
using Bellwether.Core;
using Bellwether.Core.Alerts;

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
    public static byte[] Of(AlertEvent alert, WebhookFormat format) =>
        format switch
        {
            WebhookFormat.Slack => Json.Write(ForSlack(alert)),
            WebhookFormat.Teams => Json.Write(ForTeams(alert)),
            _ => Json.Write(alert),
        };

    private static string TitleOf(AlertEvent alert) =>
        $"{(alert.Corrects is null ? "Alert" : "Correction: alert")} {alert.Kind.Name()} in {alert.Dataset}, "
        + $"by the rule {alert.Rule}";

    private static JsonObject ForSlack(AlertEvent alert) =>
        new()
        {
            ["text"] = $"{TitleOf(alert)}\n{alert.Reason}"
                .Replace("&", "&amp;")
                .Replace("<", "&lt;")
                .Replace(">", "&gt;"),
            ["mrkdwn"] = false,
        };

    // An Adaptive Card. Its TextBlock would read Markdown, and a TextRun does not.
    private static JsonObject ForTeams(AlertEvent alert)
    {
        var card = new JsonObject
        {
            ["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json",
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = new JsonArray(Paragraph(TitleOf(alert), "bolder"), Paragraph(alert.Reason, "default")),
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
