using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Detecting;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class UnusualRoutes(Archives archives)
{
    private const int MostFindings = 1_000_000;

    // Each period of a range is judged afresh.
    private const int LongestRangeDays = 366;

    [Function(nameof(GetUnusual))]
    public Task<IResult> GetUnusual(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/unusual")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var (format, limit) = (call.Choice<ResponseFormat>("format"), call.Limit(MostFindings, MostFindings));
            var query = new UnusualQuery(call.Text("target"), call.Date("from"), call.Date("to"));
            if (query is { From: { } from, To: { } to } && to.DaysSince(from) > LongestRangeDays)
            {
                throw BellwetherException.WrongCall("from", "A range may be a year at most. Ask for it in parts.");
            }

            archives.RefuseFuture(call.Date("asOf"));
            var snapshot = await archives.SnapshotAsync(dataset, call.Date("asOf"), call.Cancel);
            var view = await new UnusualQueries(archives) { Language = call.Language }.ViewAsync(
                snapshot,
                query,
                call.Cancel
            );
            view = view with { Findings = [.. view.Findings.Take(limit)] };
            return format == ResponseFormat.Csv
                ? call.CsvOf(csv => FindingsCsv.Write(csv, view.Findings), next: null)
                : call.JsonOf(view);
        });
}
