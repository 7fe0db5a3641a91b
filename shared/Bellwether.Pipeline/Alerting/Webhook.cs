using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Languages;

namespace Bellwether.Pipeline.Alerting;

/// <summary>Where the operator wants alerts sent, in what form, and the secret that signs them.</summary>
/// <param name="Secret">Null only for Slack and Teams, whose address is the secret.</param>
internal sealed record Webhook(Uri Url, WebhookFormat Format, string? Secret)
{
    private const string UrlVariable = "BELLWETHER_WEBHOOK_URL";
    private const string SecretVariable = "BELLWETHER_WEBHOOK_SECRET";
    private const string FormatVariable = "BELLWETHER_WEBHOOK_FORMAT";
    private const string LanguageVariable = "BELLWETHER_WEBHOOK_LANGUAGE";
    private const string StandardPrefix = "whsec_";

    private static readonly string[] TeamsHosts = [".logic.azure.com", ".powerplatform.com", ".webhook.office.com"];

    public Language Language { get; init; } = Language.English;

    public TimeSpan RetryDelay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a receiver may take to answer. One that does its work first can be slow.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Null if none is set.</summary>
    public static Webhook? From(Func<string, string?> environment)
    {
        if (environment(UrlVariable) is not { Length: > 0 } address)
        {
            return null;
        }

        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw BellwetherException.WrongCall("webhook", $"{UrlVariable} must be an http or https address.");
        }

        var secret = environment(SecretVariable) is { Length: > 0 } given ? given : null;
        var format = environment(FormatVariable) is { Length: > 0 } name
            ? Text.ParseName<WebhookFormat>(name, FormatVariable)
            : FormatFor(url, secret);
        return format != WebhookFormat.Json || secret is not null
            ? new(url, format, secret)
            {
                Language = Language.Named(environment(LanguageVariable) is { Length: > 0 } code ? code : null),
            }
            : throw BellwetherException.WrongCall(
                "webhook",
                $"{UrlVariable} needs a {SecretVariable} to sign with, or a {FormatVariable} of slack or teams."
            );
    }

    /// <summary>Signed in our own way, and as Standard Webhooks has it.</summary>
    public HttpRequestMessage RequestFor(AlertEvent alert, DateTimeOffset now)
    {
        var body = WebhookMessages.Of(alert, Format, Language);
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var request = new HttpRequestMessage(HttpMethod.Post, Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "Bellwether-Id", alert.Id },
                { "webhook-id", alert.Id },
                { "webhook-timestamp", timestamp },
            },
        };
        if (Secret is not null)
        {
            var own = HMACSHA256.HashData(Encoding.UTF8.GetBytes(Secret), body);
            request.Headers.Add("Bellwether-Signature", $"sha256={Convert.ToHexStringLower(own)}");
            request.Headers.Add("webhook-signature", StandardSignature(Secret, alert.Id, timestamp, body));
        }

        return request;
    }

    /// <summary>The key is the decoded part of a <c>whsec_</c> secret; of any other, its bytes.</summary>
    public static string StandardSignature(string secret, string id, string timestamp, byte[] body)
    {
        var isStandard =
            secret.StartsWith(StandardPrefix, StringComparison.Ordinal)
            && Base64.IsValid(secret.AsSpan(StandardPrefix.Length));
        var key = isStandard
            ? Convert.FromBase64String(secret[StandardPrefix.Length..])
            : Encoding.UTF8.GetBytes(secret);
        byte[] signed = [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body];
        return $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}";
    }

    // Teams shares its hosts with Logic Apps, which can check a signature and so take the event itself.
    private static WebhookFormat FormatFor(Uri url, string? secret) =>
        url.Host == "hooks.slack.com" ? WebhookFormat.Slack
        : secret is null && TeamsHosts.Any(host => url.Host.EndsWith(host, StringComparison.Ordinal))
            ? WebhookFormat.Teams
        : WebhookFormat.Json;
}
