using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class DatasetRoutes(Archives archives, DataQueries data)
{
    [Function(nameof(GetDatasets))]
    public Task<IResult> GetDatasets(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets")] HttpRequest request
    ) => Call.AnswerAsync(request, async call => call.JsonOf(new DatasetsView(await data.DatasetsAsync(call.Cancel))));

    [Function(nameof(GetLocations))]
    public Task<IResult> GetLocations(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/locations")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var snapshot = await archives.SnapshotAsync(dataset, call.Date("asOf"), call.Cancel);
            var signal = call.Text("signal");
            var (page, next) = call.Page(
                signal is null
                    ? DataQueries.Locations(snapshot)
                    : DataQueries.Scope(snapshot, signal, null, null).Locations,
                usual: 5000,
                most: 5000
            );
            return call.JsonOf(
                new LocationsView(
                    dataset,
                    snapshot.Dataset.Simulated,
                    [.. page.Select(code => LocationSummary.Of(snapshot, code, signal))],
                    next
                ),
                next
            );
        });

    [Function(nameof(GetObservations))]
    public Task<IResult> GetObservations(
        [HttpTrigger(
            AuthorizationLevel.Function,
            "get",
            "head",
            Route = Call.Prefix + "datasets/{dataset}/observations"
        )]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var snapshot = await archives.SnapshotAsync(dataset, call.Date("asOf"), call.Cancel);
            var signal = call.Text("signal")
                ?? throw new BellwetherException(Fault.WrongCall, "Name a signal.", "signal", [.. snapshot.Signals]);
            var (step, locations) = DataQueries.Scope(
                snapshot,
                signal,
                call.Choice<Step>("step"),
                call.Text("location")
            );
            var (page, next) = call.Page(locations, usual: 100, most: 1000);
            var view = DataQueries.Observations(snapshot, signal, step, page) with { Next = next };
            return call.Choice<ResponseFormat>("format") == ResponseFormat.Csv
                ? call.CsvOf(csv => Csv.WriteObservations(csv, view.Observations), next)
                : call.JsonOf(view, next);
        });

    /// <summary>A summary of every signal; with a signal or a location, also each change that cleaning made.</summary>
    [Function(nameof(GetQuality))]
    public Task<IResult> GetQuality(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/quality")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, async call =>
        {
            var snapshot = await archives.SnapshotAsync(dataset, call.Date("asOf"), call.Cancel);
            var (signal, all) = (call.Text("signal"), DataQueries.Locations(snapshot));
            var (page, next) =
                call.Text("location") is { } location ? ([snapshot.Profile.Places.Find(location, all)], null)
                : signal is null ? (all, null)
                : call.Page(all, usual: 100, most: 1000);
            var signals =
                from name in signal is null ? snapshot.Signals : [signal]
                let scope = DataQueries.Scope(snapshot, name, null, null)
                select QualityReport.Of(
                    snapshot,
                    name,
                    scope.Step,
                    [.. scope.Locations.Intersect(page)],
                    detailed: (signal ?? call.Text("location")) is not null
                );
            return call.JsonOf(
                new QualityReport(dataset, snapshot.AsOf, snapshot.Dataset.Simulated, [.. signals], next),
                next
            );
        });
}
