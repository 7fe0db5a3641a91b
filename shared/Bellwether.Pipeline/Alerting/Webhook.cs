using System.Security.Cryptography;
using System.Text;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Polly;

namespace Bellwether.Pipeline.Alerting;

/// <summary>Where the operator wants alerts sent, and the secret that signs them.</summary>
internal sealed record Webhook(Uri Url, string Secret)
{
    private const string UrlVariable = "BELLWETHER_WEBHOOK_URL";
    private const string SecretVariable = "BELLWETHER_WEBHOOK_SECRET";

    // Older ones are no news, as when a webhook is first set.
    private const int DaysWorthSending = 7;

    public TimeSpan RetryDelay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Null if none is set.</summary>
    public static Webhook? From(Func<string, string?> environment) =>
        environment(UrlVariable) is not { Length: > 0 } address ? null
        : Uri.TryCreate(address, UriKind.Absolute, out var url)
        && url.Scheme is "http" or "https"
        && environment(SecretVariable) is { Length: > 0 } secret
            ? new(url, secret)
        : throw BellwetherException.WrongCall(
            "webhook",
            $"{UrlVariable} must be an http or https address, and needs a {SecretVariable} to sign with."
        );

    /// <summary>
    /// Sends each event that has not been sent, in order. It throws at one that fails, which the next night tries
    /// again.
    /// </summary>
    public async Task SendAsync(Archives archives, DatasetName dataset, CancellationToken cancel)
    {
        var now = archives.Clock.GetUtcNow();
        if (!await archives.Alerts.TryClaimAsync(dataset, now, cancel))
        {
            return;
        }

        try
        {
            using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false })
            {
                Timeout = TimeSpan.FromSeconds(10),
            };
            var sent = await archives.Alerts.SentAsync(dataset, cancel);
            var oldest = archives.Clock.Today().AddDays(-DaysWorthSending);
            foreach (
                var alert in (await archives.Alerts.EventsAsync(dataset, cancel)).Where(each =>
                    each.AsOf >= oldest && !sent.Contains(each.Id)
                )
            )
            {
                await PostAsync(http, alert, cancel);
                await archives.Alerts.MarkSentAsync(alert, cancel);
            }
        }
        finally
        {
            await archives.Alerts.ReleaseAsync(dataset, now, CancellationToken.None);
        }
    }

    private static bool IsNetworkFault(Exception fault) =>
        fault is HttpRequestException or TaskCanceledException { InnerException: TimeoutException };

    private async Task PostAsync(HttpClient http, AlertEvent alert, CancellationToken cancel)
    {
        var body = Json.Write(alert);
        var signature = Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(Secret), body));
        var retry = new ResiliencePipelineBuilder()
            .AddRetry(
                new()
                {
                    MaxRetryAttempts = 2,
                    Delay = RetryDelay,
                    BackoffType = DelayBackoffType.Exponential,
                    ShouldHandle = new PredicateBuilder().Handle<Exception>(IsNetworkFault),
                }
            )
            .Build();
        try
        {
            await retry.ExecuteAsync(
                async token =>
                {
                    using var request = new HttpRequestMessage(HttpMethod.Post, Url)
                    {
                        Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
                        Headers = { { "Bellwether-Id", alert.Id }, { "Bellwether-Signature", $"sha256={signature}" } },
                    };
                    using var response = await http.SendAsync(request, token);
                    response.EnsureSuccessStatusCode();
                },
                cancel
            );
        }
        catch (Exception fault) when (IsNetworkFault(fault))
        {
            throw BellwetherException.BadData($"The webhook at {Url.Host} did not take an alert: {fault.Message}");
        }
    }
}
