using System.Text.Json;
using Bellwether.Core.Alerts;
using Bellwether.Core.Languages;
using Bellwether.Pipeline.Alerting;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Pipeline;

public sealed class WebhookTests : IDisposable
{
    private static readonly AlertEvent Alert = new(
        "id",
        "d",
        "watch",
        "cases",
        "A",
        AlertKind.Fired,
        Story.Newest,
        Story.Today,
        Run: "",
        Chance: 1,
        "In <!channel> & [co](x), cases was 3."
    );

    private readonly Sandbox _sandbox = new("2026-02-02");

    public void Dispose() => _sandbox.Dispose();

    // The example that the Standard Webhooks libraries test themselves on.
    [Fact]
    public void The_standard_signature_is_that_of_the_published_example() =>
        Assert.Equal(
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
            Webhook.StandardSignature(
                "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
                "msg_p5jXN8AQM9LWM0D4loKWxJek",
                "1614265330",
                """{"test": 2432232314}"""u8.ToArray()
            )
        );

    [Fact]
    public void Slack_and_teams_get_their_own_forms_in_which_a_name_stays_text()
    {
        var slack = JsonElement.Parse(WebhookMessages.Of(Alert, WebhookFormat.Slack, Language.English));
        var card = JsonElement
            .Parse(WebhookMessages.Of(Alert, WebhookFormat.Teams, Language.English))
            .At("attachments.0.content");

        Assert.EndsWith("In &lt;!channel&gt; &amp; [co](x), cases was 3.", slack.TextAt("text"));
        Assert.Equal("AdaptiveCard", card.TextAt("type"));
        Assert.Equal(
            ("TextRun", Alert.Reason),
            (card.TextAt("body.1.inlines.0.type"), card.TextAt("body.1.inlines.0.text"))
        );
    }

    [Theory]
    [InlineData("https://hooks.slack.com/services/a", "slack")]
    [InlineData("https://a.environment.api.powerplatform.com/b", "teams")]
    public void The_form_follows_from_the_address(string address, string format) =>
        Assert.Equal(format, Webhook.From(name => name == "BELLWETHER_WEBHOOK_URL" ? address : null)!.Format.Name());

    [Fact]
    public async Task A_refused_event_holds_up_no_other_and_an_endless_answer_is_a_success()
    {
        await using var receiver = new Loopback(async context =>
        {
            var body = await new StreamReader(context.Request.Body).ReadToEndAsync(Cancel);
            context.Response.StatusCode = body.Contains("District A") ? 400 : 200;
            await context.Response.WriteAsync("accepted", Cancel);
            await context.Response.Body.FlushAsync(Cancel);
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
        });
        _sandbox.Environment["BELLWETHER_WEBHOOK_URL"] = receiver.Address;
        _sandbox.Environment["BELLWETHER_WEBHOOK_SECRET"] = "secret";
        await _sandbox.IngestAsync("d", new Story(1, Step.Week, places: 3, periods: 10).Csv());
        await _sandbox.RunAsync("alerts add d --target cases --on any-case");

        var night = await _sandbox.TryAsync("refresh");
        await _sandbox.TryAsync("refresh");

        var tries = receiver.Requests.CountBy(request => request.Headers["webhook-id"]).Select(each => each.Value);
        Assert.Contains("did not take an alert: it answered 400", night.Error);
        Assert.Equal(2, tries.Count(count => count == 1));
        Assert.Equal(3, tries.Count());
    }
}
