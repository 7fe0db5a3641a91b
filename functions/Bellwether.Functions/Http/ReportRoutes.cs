using System.Text;
using Bellwether.Core;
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

internal enum ShapesFormat
{
    Json,
    Geojson,
}

internal sealed class ReportRoutes(Archives archives, Atlas atlas, Bulletins bulletins)
{
    private const string GeoJsonType = "application/geo+json";

    [Function(nameof(GetOverview))]
    public Task<IResult> GetOverview(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/overview")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var overview = await bulletins.OverviewAsync(
                ForecastRoutes.QueryOf(call, dataset),
                TellingOf(call),
                call.Cancel
            );
            var (from, limit) = (call.Text("from"), call.Limit(usual: 5000, most: 5000));
            var page = overview
                .Locations.SkipWhile(place => from is not null && place.Location != from)
                .Take(limit + 1)
                .ToList();
            if (from is not null && page.Count == 0)
            {
                throw new BellwetherException(
                    Fault.NotFound,
                    $"This run has no location '{from}' to start from.",
                    "from"
                );
            }

            var next = call.NextPage(page.ElementAtOrDefault(limit)?.Location, overview.Run);
            return call.JsonOf(overview with { Locations = [.. page.Take(limit)], Next = next }, next);
        });

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/report")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var format = call.Choice<BulletinFormat>("format");
            var report = await bulletins.OfAsync(ForecastRoutes.QueryOf(call, dataset), TellingOf(call), call.Cancel);
            if (format == BulletinFormat.Csv)
            {
                return call.CsvOf(csv => BulletinCsv.Write(csv, report.Bulletins, archives.Clock.Today()), next: null);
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
            request.HttpContext.Response.Headers.Vary = "Accept";
            var format = call.Choice<ShapesFormat>("format")
                ?? (call.Accepts(GeoJsonType) && !call.Flag("drawn") ? ShapesFormat.Geojson : ShapesFormat.Json);
            if (format == ShapesFormat.Json)
            {
                return call.JsonOf(ShapesView.Of(snapshot, atlas.For(snapshot), call.Flag("drawn")));
            }

            var standard = StandardOutlines.Of(atlas.For(snapshot, inDegrees: true));
            return call.Flag("drawn")
                ? throw BellwetherException.WrongCall("drawn", "A drawing is no GeoJSON. Leave out drawn or format.")
                : call.Tagged(Json.Write(ShapesView.Of(snapshot, standard, drawn: false)), GeoJsonType, next: null);
        });

    private static Telling TellingOf(Call call) => new(call.Language, call.Whole("horizon"));
}
