using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Tables;
using Bellwether.Models.Planning;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class SeasonRoutes(Archives archives, Forecaster forecaster, RunSlots slots)
{
    private const int UsualLocations = 100;
    private const int MostLocations = PreparedForecast.MostLocations;

    private readonly Planner _planner = new(archives, forecaster);

    [Function(nameof(GetSeason))]
    public Task<IResult> GetSeason(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/season")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, call => slots.UseAsync(() =>
                call.InTurnAsync(async () =>
                {
                    var isCsv = call.Choice<ResponseFormat>("format") == ResponseFormat.Csv;
                    var (plan, locations, next) = call.Text("run") is null
                        ? await PlanAfreshAsync(call, dataset)
                        : await PlanStoredAsync(call, dataset);
                    var saved =
                        call.Text("location") is null || isCsv
                            ? null
                            : await new SavedScenarios(archives).ListAsync(dataset, plan.Signal.Name, call.Cancel);
                    var today = await archives.SnapshotAsync(dataset, null, call.Cancel);
                    var view = SeasonView.Of(plan, locations, today, call.Language) with
                    {
                        Next = next,
                        Scenarios = saved?.ConvertAll(scenario =>
                            NamedImpact.Of(scenario, plan, locations[0], call.Language)
                        ),
                    };
                    return isCsv ? call.CsvOf(view.WriteCsv, next) : call.JsonOf(view, next);
                })
            ));

    [Function(nameof(GetBeds))]
    public Task<IResult> GetBeds(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/beds")]
            HttpRequest request,
        string dataset
    ) => Call.AnswerAsync(request, call => slots.UseAsync(() =>
                call.InTurnAsync(async () =>
                {
                    var snapshot = await archives.SnapshotAsync(dataset, call.Date("asOf"), call.Cancel);
                    var targets = call.Text("targets")?.Split(',').Distinct().ToList()
                        ?? BedPlanner.UsualTargets(snapshot);
                    var (locations, next) = call.Page(
                        DataQueries.Scope(snapshot, targets[0], null, call.Text("location")).Locations,
                        UsualLocations,
                        MostLocations
                    );
                    var view = await new BedPlanner(_planner).OfAsync(
                        RequestOf(call, dataset, targets[0]),
                        targets,
                        locations,
                        call.Language,
                        call.Cancel
                    );
                    return call.JsonOf(view with { Next = next }, next);
                })
            ));

    private async Task<(PlannedRun Plan, IReadOnlyList<string> Locations, string? Next)> PlanAfreshAsync(
        Call call,
        string dataset
    )
    {
        var target = OutbreakQueries.TargetIn(
            await archives.SnapshotAsync(dataset, call.Date("asOf"), call.Cancel),
            call.Text("target")
        );
        var asked = RequestOf(call, dataset, target);
        var prepared = await _planner.PrepareAsync(asked.Forecast, call.Cancel);
        var (locations, next) = call.Page(prepared.Locations, UsualLocations, MostLocations);
        return (Planner.Plan(prepared, locations, asked, call.Cancel), locations, next);
    }

    private async Task<(PlannedRun Plan, IReadOnlyList<string> Locations, string? Next)> PlanStoredAsync(
        Call call,
        string dataset
    )
    {
        var run = await new RunQueries(archives).FindAsync(ForecastRoutes.QueryOf(call, dataset), call.Cancel);
        var snapshot = await archives.SnapshotOfAsync(run, call.Cancel);
        var (locations, next) = call.Page(
            DataQueries.Scope(snapshot, run.Target, run.Step, call.Text("location")).Locations,
            UsualLocations,
            MostLocations
        );
        var plan = await Planner.PlanStoredAsync(
            archives,
            snapshot,
            run,
            locations,
            (call.Date("since"), call.Date("to")),
            call.Cancel
        );
        return (
            plan
                ?? throw BellwetherException.WrongCall(
                    "run",
                    "A season goes on from a forecast of quantiles by week or by month, and this run has none."
                ),
            locations,
            next
        );
    }

    private static SeasonRequest RequestOf(Call call, string dataset, string target) =>
        new(
            new(
                dataset,
                target,
                call.Text("model"),
                call.Choice<Step>("step"),
                call.Date("asOf"),
                call.Text("location")
            ),
            call.Date("since"),
            call.Date("to")
        );
}
