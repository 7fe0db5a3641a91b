using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class OutbreakRoutes(Archives archives)
{
    private const int UsualLocations = 100;
    private const int MostLocations = 500;

    [Function(nameof(GetNowcasts))]
    public Task<IResult> GetNowcasts(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/nowcasts")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var page = await PageAsync(call, dataset);
            var view = OutbreakQueries.Nowcasts(page.Snapshot, page.Target, page.Step, page.Locations) with
            {
                Next = page.Next,
            };
            return page.IsCsv
                ? call.CsvOf(csv => OutbreakCsv.Write(csv, view), page.Next)
                : call.JsonOf(view, page.Next);
        });

    [Function(nameof(GetReproduction))]
    public Task<IResult> GetReproduction(
        [HttpTrigger(
            AuthorizationLevel.Function,
            "get",
            "head",
            Route = Call.Prefix + "datasets/{dataset}/reproduction"
        )]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var page = await PageAsync(call, dataset);
            var view = OutbreakQueries.Reproduction(
                page.Snapshot,
                page.Target,
                page.Step,
                page.Locations,
                call.Text("generation")
            ) with
            {
                Next = page.Next,
            };
            return page.IsCsv
                ? call.CsvOf(csv => OutbreakCsv.Write(csv, view), page.Next)
                : call.JsonOf(view, page.Next);
        });

    private async Task<Page> PageAsync(Call call, string dataset)
    {
        var (asOf, isCsv) = (call.Date("asOf"), call.Choice<ResponseFormat>("format") == ResponseFormat.Csv);
        var target = OutbreakQueries.TargetIn(
            await archives.SnapshotAsync(dataset, asOf, call.Cancel),
            call.Text("target")
        );
        var snapshot = await archives.SnapshotForAsync(dataset, target, asOf, call.Cancel);
        var (step, all) = DataQueries.Scope(snapshot, target, call.Choice<Step>("step"), call.Text("location"));
        var (locations, next) = call.Page(all, UsualLocations, MostLocations);
        return new(snapshot, target, step, locations, next, isCsv);
    }

    private sealed record Page(
        Snapshot Snapshot,
        string Target,
        Step Step,
        IReadOnlyList<string> Locations,
        string? Next,
        bool IsCsv
    );
}
