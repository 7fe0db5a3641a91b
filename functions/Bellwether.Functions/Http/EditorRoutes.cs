using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Functions.Queues;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Editing;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Jobs;
using Bellwether.Pipeline.Upkeep;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

/// <param name="Ingest">The number of the ingest that is taken back.</param>
internal sealed record RetractionBody(int? Ingest, string? Reason);

internal sealed record ReviewBody(bool? HoldsDrafts);

/// <summary>
/// The routes that change what is stored. The host lets everyone through to them, since its keys are readers' keys;
/// each asks for the editor's. All but the first answer with the dataset's desk.
/// </summary>
internal sealed class EditorRoutes(Archives archives, Forecaster forecaster, Backlog backlog, RunSlots slots)
{
    public const int MostMegabytes = 50;

    private const string OfDataset = Call.Prefix + "datasets/{dataset}/";

    private readonly Reviewer _reviewer = new(archives);

    [Function(nameof(PostFile))]
    public Task<IResult> PostFile(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = OfDataset + "files")] HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, call => slots.UseAsync(async () =>
            {
                var (consent, isTrial, holdsDrafts) = (
                    new Consent(call.Flag("supersede"), call.Flag("force")),
                    call.Flag("dryRun"),
                    call.Flag("review")
                );
                var result = await new Uploads(archives).IngestAsync(
                    dataset,
                    await call.UploadAsync(MostMegabytes),
                    consent,
                    isTrial,
                    call.Language,
                    call.Cancel
                );
                if (result.Stored)
                {
                    await (
                        holdsDrafts
                            ? _reviewer.HoldAsync(dataset, holdsDrafts: true, CancellationToken.None)
                            : Task.CompletedTask
                    );
                    await CatchUpAsync(dataset);
                }

                return call.JsonOf(result);
            }));

    [Function(nameof(GetDesk))]
    public Task<IResult> GetDesk(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "head", Route = OfDataset + "desk")] HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, call => DeskAsync(call, dataset));

    [Function(nameof(PostRetraction))]
    public Task<IResult> PostRetraction(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = OfDataset + "retractions")] HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var body = await call.BodyAsync<RetractionBody>();
            var choice = new ReleaseChoice(
                null,
                Ingest: body.Ingest ?? throw BellwetherException.WrongCall("ingest", "Say which ingest is retracted.")
            );
            await new Retractor(archives, forecaster).RetractAsync(
                dataset,
                choice,
                Reviewer.Checked(body.Reason, "reason"),
                call.Cancel
            );
            await CatchUpAsync(dataset);
            return await DeskAsync(call, dataset);
        });

    [Function(nameof(PostExclusion))]
    public Task<IResult> PostExclusion(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = OfDataset + "exclusions")] HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            await _reviewer.ExcludeAsync(dataset, await call.BodyAsync<Exclusion>(), call.Cancel);
            await CatchUpAsync(dataset);
            return await DeskAsync(call, dataset);
        });

    [Function(nameof(PostReview))]
    public Task<IResult> PostReview(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = OfDataset + "review")] HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var holdsDrafts = (await call.BodyAsync<ReviewBody>()).HoldsDrafts
                ?? throw BellwetherException.WrongCall("holdsDrafts", "Say whether the dataset holds drafts.");
            await _reviewer.HoldAsync(dataset, holdsDrafts, call.Cancel);
            await (holdsDrafts ? Task.CompletedTask : CatchUpAsync(dataset));
            return await DeskAsync(call, dataset);
        });

    [Function(nameof(PostApproval))]
    public Task<IResult> PostApproval(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = OfDataset + "approvals")] HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            await _reviewer.ApproveAsync(dataset, await call.BodyAsync<Verdict>(), call.Cancel);
            await backlog.StartAsync(new AlertJob(dataset), CancellationToken.None);
            return await DeskAsync(call, dataset);
        });

    // The change is stored, so its forecasts must follow even if the caller has gone.
    private async Task CatchUpAsync(string dataset) =>
        await backlog.StartAsync(
            await new CatchUp(archives, forecaster).PlanAsync(dataset, CancellationToken.None),
            CancellationToken.None
        );

    private async Task<IResult> DeskAsync(Call call, string dataset) =>
        call.JsonOf(await Desk.OfAsync(archives, forecaster, dataset, call.Language, call.Cancel));
}
