using System.Net;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Polly;

namespace Bellwether.Pipeline.Alerting;

/// <summary>Sends a dataset's alert events to a webhook.</summary>
internal sealed class AlertSender(Archives archives, Webhook webhook)
{
    // Older ones are no news, as when a webhook is first set.
    private const int DaysWorthSending = 7;

    // After so many events in a row with no answer at all, the receiver is down, and the rest wait.
    private const int MostUnanswered = 3;

    // Slack asks for a pause when messages come too fast. A long one is left to the next night.
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Sends each event that has not been sent, in order. One that fails holds up no other, and the next night tries it
    /// again. Returns what went wrong; null if nothing did.
    /// </summary>
    public async Task<string?> SendAsync(DatasetName dataset, CancellationToken cancel)
    {
        var now = archives.Clock.GetUtcNow();
        if (!await archives.Alerts.TryClaimAsync(dataset, now, cancel))
        {
            return null;
        }

        try
        {
            var faults = await SendEachAsync(await WaitingAsync(dataset, cancel), cancel);
            var which = faults.Count == 1 ? "an alert" : $"{faults.Count} alerts";
            return faults is [var first, ..]
                ? $"The webhook at {webhook.Url.Host} did not take {which}: {first}"
                : null;
        }
        finally
        {
            await archives.Alerts.ReleaseAsync(dataset, now, CancellationToken.None);
        }
    }

    // Any other refusal would only be repeated.
    private static bool MayPass(HttpStatusCode status) =>
        status
            is >= HttpStatusCode.InternalServerError
                or HttpStatusCode.RequestTimeout
                or HttpStatusCode.TooManyRequests;

    // An event that a later one of its alert has overtaken is dropped: it would leave the receiver with the wrong
    // state.
    private async Task<List<AlertEvent>> WaitingAsync(DatasetName dataset, CancellationToken cancel)
    {
        var sent = await archives.Alerts.SentAsync(dataset, cancel);
        var events = await archives.Alerts.EventsAsync(dataset, cancel);
        var unsent = events
            .GroupBy(alert => alert.Subject())
            .SelectMany(history => history.Reverse().TakeWhile(alert => !sent.Contains(alert.Id)))
            .ToHashSet();
        var oldest = archives.Clock.Today().AddDays(-DaysWorthSending);
        return
        [
            .. from alert in events
            let correctsWhatWasSent = alert.Corrects is { } id && sent.Contains(id)
            where unsent.Contains(alert) && (correctsWhatWasSent ? alert.JudgedOn : alert.AsOf) >= oldest
            select alert,
        ];
    }

    // Returns what went wrong with each that failed.
    private async Task<List<string>> SendEachAsync(List<AlertEvent> alerts, CancellationToken cancel)
    {
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false })
        {
            Timeout = webhook.Patience,
        };
        List<string> faults = [];
        var unanswered = 0;
        foreach (var alert in alerts.TakeWhile(_ => unanswered < MostUnanswered))
        {
            try
            {
                using var response = await PostAsync(http, alert, cancel);
                unanswered = 0;
                if (response.IsSuccessStatusCode)
                {
                    await archives.Alerts.MarkSentAsync(alert, cancel);
                }
                else
                {
                    faults.Add($"it answered {(int)response.StatusCode}.");
                }
            }
            catch (Exception fault)
                when (fault is HttpRequestException or TaskCanceledException { InnerException: TimeoutException })
            {
                unanswered++;
                faults.Add(fault.Message);
            }
        }

        return faults;
    }

    // The status alone is the answer, so a slow body is not waited for. A receiver that timed out may have acted, and
    // is not asked again at once.
    private async Task<HttpResponseMessage> PostAsync(HttpClient http, AlertEvent alert, CancellationToken cancel)
    {
        var retry = new ResiliencePipelineBuilder<HttpResponseMessage>()
            .AddRetry(
                new()
                {
                    MaxRetryAttempts = 2,
                    Delay = webhook.RetryDelay,
                    BackoffType = DelayBackoffType.Exponential,
                    DelayGenerator = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Result?.Headers.RetryAfter?.Delta is { } asked && asked <= LongestRetryAfter
                                ? asked
                                : (TimeSpan?)null
                        ),
                    ShouldHandle = new PredicateBuilder<HttpResponseMessage>()
                        .Handle<HttpRequestException>()
                        .HandleResult(response => MayPass(response.StatusCode)),
                }
            )
            .Build();
        return await retry.ExecuteAsync(
            async token =>
            {
                using var request = webhook.RequestFor(alert, archives.Clock.GetUtcNow());
                return await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, token);
            },
            cancel
        );
    }
}
