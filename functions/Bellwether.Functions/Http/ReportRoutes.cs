using System.Text;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Reports;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal enum BulletinFormat
{
    Html,
    Csv,
}

internal sealed class ReportRoutes(Archives archives, Atlas atlas)
{
    [Function(nameof(GetOverview))]
    public Task<IResult> GetOverview(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/overview")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var overview = await new Bulletins(archives, atlas).OverviewAsync(
                ForecastRoutes.QueryOf(call, dataset),
                call.Cancel
            );
            return call.JsonOf(
                overview with
                {
                    Locations = [.. overview.Locations.Take(call.Limit(usual: 5000, most: 5000))],
                }
            );
        });

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/report")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var format = call.Choice<BulletinFormat>("format");
            var report = await new Bulletins(archives, atlas).OfAsync(
                ForecastRoutes.QueryOf(call, dataset),
                call.Cancel
            );
            if (format == BulletinFormat.Csv)
            {
                return call.CsvOf(csv => BulletinCsv.Write(csv, report.Bulletins), next: null);
            }

            request.HttpContext.Response.Headers.ContentSecurityPolicy = ReportPage.Policy;
            return call.Tagged(
                Encoding.UTF8.GetBytes(ReportPage.Of(report, archives.Clock.Today())),
                "text/html; charset=utf-8",
                next: null
            );
        });

    [Function(nameof(GetShapes))]
    public Task<IResult> GetShapes(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/shapes")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var snapshot = await archives.SnapshotAsync(dataset, null, call.Cancel);
            return call.JsonOf(ShapesView.Of(snapshot, atlas.For(snapshot), call.Flag("drawn")));
        });
}
