using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Measures;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage.Forecasts;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal record ForecastBody(string? Target, string? Model, string? Location, string? AsOf, string? Step, int? Horizon)
{
    public ForecastRequest For(string dataset) =>
        new(
            dataset,
            Target
                ?? throw BellwetherException.WrongCall(
                    "target",
                    "The body must name a target, as in {\"target\": \"flu-admissions\"}."
                ),
            Model,
            Step is null ? null : Text.ParseName<Step>(Step, "step"),
            AsOf is null ? null : Dates.Parse(AsOf, "asOf"),
            Location
        )
        {
            Horizon = Horizon,
        };
}

internal sealed record ScenarioBody(
    string? Target,
    string? Model,
    string? Location,
    string? AsOf,
    string? Step,
    int? Horizon,
    IReadOnlyList<CovariateChange>? Changes,
    ScenarioSpan? Over,
    Assumed? Assumed,
    DateOnly? Since,
    DateOnly? To
) : ForecastBody(Target, Model, Location, AsOf, Step, Horizon);

internal sealed class ForecastRoutes(Archives archives, RunQueries runs, Forecaster forecaster, RunSlots slots)
{
    [Function(nameof(GetForecasts))]
    public Task<IResult> GetForecasts(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/forecasts")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var csv = call.Choice<ResponseFormat>("format") == ResponseFormat.Csv;
            var limit = call.Text("with") is null
                ? call.Limit(usual: csv ? 5000 : 1000, most: 5000)
                : call.Limit(usual: 100, most: 300);
            var extras = ExtrasOf(call);
            var page = await ReadAsync(call, dataset, archives.Runs.Forecasts, limit);
            var answer = new RunAnswer(
                call,
                Retelling.Of(page.Header, call.Language),
                page.Next,
                archives.Clock.Today()
            );
            return csv
                ? await answer.CsvAsync(page.Rows, extras)
                : await answer.ForecastsAsync(
                    page.Rows,
                    extras,
                    await runs.IsAgeingAsync(page.Header, call.Cancel),
                    call.Language.IsEnglish
                        ? null
                        : Retelling.Of(
                            call.Language,
                            await archives.SnapshotOfAsync(page.Header, call.Cancel),
                            page.Header
                        )
                );
        });

    [Function(nameof(GetExplanations))]
    public Task<IResult> GetExplanations(
        [HttpTrigger(
            AuthorizationLevel.Function,
            "get",
            "head",
            Route = Call.Prefix + "datasets/{dataset}/explanations"
        )]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var page = await ReadAsync(call, dataset, archives.Runs.Explanations, call.Limit(usual: 100, most: 500));
            return await new RunAnswer(
                call,
                Retelling.Of(page.Header, call.Language),
                page.Next,
                archives.Clock.Today()
            ).ExplanationsAsync(page.Rows);
        });

    [Function(nameof(GetChanges))]
    public Task<IResult> GetChanges(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/changes")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var run = await runs.FindAsync(QueryOf(call, dataset), call.Cancel);
            var page = await runs.ReadAsync(
                archives.Runs.Forecasts,
                run,
                call.Text("location"),
                null,
                PreparedForecast.MostLocations,
                call.Cancel
            );
            return page.Next is not null
                ? throw BellwetherException.WrongCall(
                    "location",
                    $"This run has over {PreparedForecast.MostLocations} locations. Name one."
                )
                : call.JsonOf(
                    await RunAsync(call, async () =>
                        await new Changes(archives, forecaster) { Language = call.Language }.OfAsync(
                            run,
                            await page.ReadAllAsync(),
                            call.Cancel
                        )
                    )
                );
        });

    [Function(nameof(GetRuns))]
    public Task<IResult> GetRuns(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/runs")]
            HttpRequest request,
        string dataset
    ) =>
        Call.AnswerAsync(request, async call => call.JsonOf(await runs.ListAsync(QueryOf(call, dataset), call.Cancel)));

    [Function(nameof(GetScenarioOptions))]
    public Task<IResult> GetScenarioOptions(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/scenarios")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var target = call.Text("target") ?? (await runs.KeysAsync(new(dataset), call.Cancel))[0].Target;
            var asked = new ForecastRequest(
                dataset,
                target,
                call.Text("model"),
                call.Choice<Step>("step"),
                call.Date("asOf")
            );
            return call.JsonOf(
                ScenarioOptions.Of(await forecaster.PrepareAsync(asked, call.Cancel, needsLevers: true))
            );
        });

    [Function(nameof(PostForecast))]
    public Task<IResult> PostForecast(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Call.Prefix + "datasets/{dataset}/forecasts")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var asked = (await call.BodyAsync<ForecastBody>()).For(dataset);
            var run = await RunAsync(call, () => forecaster.RunOnDemandAsync(asked, call.Cancel));
            request.HttpContext.Response.Headers.ContentLocation = $"{request.Path}?run={run.Header.Id}";
            return call.JsonOf(RunView.Of(run));
        });

    [Function(nameof(PostScenario))]
    public Task<IResult> PostScenario(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Call.Prefix + "datasets/{dataset}/scenarios")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var body = await call.BodyAsync<ScenarioBody>();
            return call.JsonOf(
                await RunAsync(call, () =>
                    Scenarios.RunAsync(
                        archives,
                        forecaster,
                        new(body.For(dataset), body.Since, body.To),
                        new(body.Changes ?? [], body.Over, body.Assumed),
                        call.Language,
                        call.Cancel
                    )
                )
            );
        });

    public static List<Extra> ExtrasOf(Call call) =>
        [.. (call.Text("with")?.Split(',') ?? []).Select(name => Text.ParseName<Extra>(name, "with")).Distinct()];

    public static RunQuery QueryOf(Call call, string dataset) =>
        new(
            dataset,
            call.Text("target"),
            call.Text("model"),
            call.Choice<Step>("step"),
            call.Date("referenceDate"),
            call.Text("run")
        )
        {
            SeesDrafts = call.IsEditor,
        };

    private Task<T> RunAsync<T>(Call call, Func<Task<T>> run) => slots.UseAsync(() => call.InTurnAsync(run));

    private async Task<RunPage<T>> ReadAsync<T>(Call call, string dataset, RunRows<T> rows, int limit)
        where T : class
    {
        var run = await runs.FindAsync(QueryOf(call, dataset), call.Cancel);
        var page =
            call.Text("state") is { } state && call.Text("location") is null
                ? await RunQueries.ReadStateAsync(rows, run, state, call.Cancel)
                : await runs.ReadAsync(rows, run, call.Text("location"), call.Text("from"), limit, call.Cancel);
        return page with { Next = call.NextPage(page.Next, page.Header.Id) };
    }
}
