using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Detecting;
using Bellwether.Pipeline.Editing;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Reports;

namespace Bellwether.Functions.Http;

internal sealed record DatasetsView(IReadOnlyList<DatasetSummary> Datasets);

internal sealed record LocationsView(
    string Dataset,
    bool Simulated,
    IReadOnlyList<LocationSummary> Locations,
    string? Next
);

/// <param name="Models">The stored versions.</param>
/// <param name="BuiltIn">The models that need none.</param>
internal sealed record ModelsView(IReadOnlyList<VersionStatus> Models, IReadOnlyList<BuiltInModel> BuiltIn);

/// <summary>
/// What a route takes and gives. Requests are checked against it and the OpenAPI description is made from it, so the
/// two cannot drift apart.
/// </summary>
internal sealed record Operation(string Summary, Type Answer, string[] Parameters, Type? Body = null)
{
    private static readonly string[] Paging = ["from", "limit"];
    private static readonly string[] Choice = ["target", "model", "step"];
    private static readonly string[] Told = ["language"];
    private static readonly string[] Selection =
    [
        .. Choice,
        "referenceDate",
        "run",
        "location",
        "state",
        .. Told,
        .. Paging,
    ];

    private static readonly string[] OfEveryLocation =
    [
        nameof(DatasetRoutes.GetObservations),
        nameof(DatasetRoutes.GetQuality),
        nameof(ForecastRoutes.GetForecasts),
        nameof(ForecastRoutes.GetExplanations),
        nameof(ReportRoutes.GetOverview),
        nameof(ReportRoutes.GetReport),
        nameof(ReportRoutes.GetShapes),
        nameof(UnusualRoutes.GetUnusual),
        nameof(OutbreakRoutes.GetNowcasts),
        nameof(OutbreakRoutes.GetReproduction),
        nameof(ScoreRoutes.GetScores),
    ];

    /// <summary>By the name of the function.</summary>
    public static IReadOnlyDictionary<string, Operation> All { get; } =
        new Dictionary<string, Operation>
        {
            [nameof(DatasetRoutes.GetDatasets)] = new(
                "Each dataset's signals and published forecasts",
                typeof(DatasetsView),
                []
            ),
            [nameof(DatasetRoutes.GetLocations)] = new(
                "Codes, names, populations and parents",
                typeof(LocationsView),
                ["asOf", "signal", .. Paging]
            ),
            [nameof(DatasetRoutes.GetObservations)] = new(
                "A signal as published by a date",
                typeof(ObservationsView),
                ["signal", "location", "asOf", "step", "format", .. Paging]
            ),
            [nameof(DatasetRoutes.GetQuality)] = new(
                "What cleaning did, and how sources revise",
                typeof(QualityReport),
                ["signal", "location", "asOf", .. Paging]
            ),
            [nameof(ForecastRoutes.GetForecasts)] = new(
                "Stored forecasts",
                typeof(RunView),
                [.. Selection, "format", "with"]
            ),
            [nameof(ForecastRoutes.GetExplanations)] = new("Stored explanations", typeof(RunView), Selection),
            [nameof(ForecastRoutes.GetChanges)] = new(
                "What changed since the last forecast: new data, revised data and a new model version",
                typeof(ChangesView),
                [.. Choice, "referenceDate", "run", "location", .. Told]
            ),
            [nameof(ForecastRoutes.GetRuns)] = new(
                "The reference dates that have a published run",
                typeof(RunsView),
                Choice
            ),
            [nameof(ForecastRoutes.GetScenarioOptions)] = new(
                "The covariates that a scenario can change",
                typeof(ScenarioOptions),
                [.. Choice, "asOf"]
            ),
            [nameof(ReportRoutes.GetOverview)] = new(
                "A run's headline, open alerts, and locations by their need of attention; "
                    + "with no target, the briefing too",
                typeof(Overview),
                [.. Choice, "referenceDate", "run", "horizon", .. Told, .. Paging]
            ),
            [nameof(ReportRoutes.GetReport)] = new(
                "The bulletin as one HTML file, or its table as CSV",
                typeof(string),
                [.. Choice, "referenceDate", "run", "format", "horizon", .. Told]
            ),
            [nameof(ReportRoutes.GetShapes)] = new(
                "The locations' outlines; with format=geojson, always in longitude and latitude",
                typeof(ShapesView),
                ["drawn", "format"]
            ),
            [nameof(UnusualRoutes.GetUnusual)] = new(
                "The newest values, or those from one date to another, beside what was expected; the unusual first",
                typeof(UnusualView),
                ["target", "asOf", "from", "to", "format", "limit", .. Told]
            ),
            [nameof(OutbreakRoutes.GetNowcasts)] = new(
                "Where the newest values will settle, once late reports are in",
                typeof(NowcastView),
                ["target", "location", "asOf", "step", "format", "limit", "from"]
            ),
            [nameof(OutbreakRoutes.GetReproduction)] = new(
                "R over time, as it was observed",
                typeof(ReproductionView),
                ["target", "generation", "location", "asOf", "step", "format", "limit", "from"]
            ),
            [nameof(SeasonRoutes.GetSeason)] = new(
                "Each period to the season's end, with its total, peak, levels and beds",
                typeof(SeasonView),
                [.. Choice, "run", "location", "asOf", "since", "to", "format", "language", .. Paging]
            ),
            [nameof(SeasonRoutes.GetBeds)] = new(
                "The beds that several diseases will need together",
                typeof(BedsView),
                ["targets", "location", "asOf", "to", "language", .. Paging]
            ),
            [nameof(AlertRoutes.GetAlerts)] = new(
                "Alert rules, the alerts that are open, and what has fired and cleared",
                typeof(AlertsView),
                Told
            ),
            [nameof(ScoreRoutes.GetScores)] = new(
                "How published forecasts have fared",
                typeof(TrackRecord),
                [.. Choice, "location"]
            ),
            [nameof(ForecastRoutes.PostForecast)] = new(
                "Forecast now, and store the run under its own id",
                typeof(RunView),
                [],
                typeof(ForecastBody)
            ),
            [nameof(ForecastRoutes.PostScenario)] = new(
                "Forecast with measures or covariates changed, beside the unchanged run",
                typeof(ScenarioResult),
                ["language"],
                typeof(ScenarioBody)
            ),
            [nameof(FileForecastRoutes.PostFileForecast)] = new(
                "Forecast the file in the body by prior, and store nothing",
                typeof(RunView),
                ["target", "horizon", "format", "with", "name", .. Told, .. ReadingParameters.Names],
                typeof(byte[])
            ),
            [nameof(EditorRoutes.PostFile)] = new(
                "Store the file in the body and forecast again, or say what must be asked about it",
                typeof(UploadResult),
                ["name", "dryRun", "review", "supersede", "force", .. Told, .. ReadingParameters.Names],
                typeof(byte[])
            )
            {
                IsForEditors = true,
            },
            [nameof(EditorRoutes.GetDesk)] = ForEditors(
                "The drafts that wait, the stored files, and how far new forecasts have come",
                null
            ),
            [nameof(EditorRoutes.PostRetraction)] = ForEditors("Take a stored file back", typeof(RetractionBody)),
            [nameof(EditorRoutes.PostExclusion)] = ForEditors(
                "Leave a value out of the models' data",
                typeof(Exclusion)
            ),
            [nameof(EditorRoutes.PostReview)] = ForEditors("Say whether runs wait as drafts", typeof(ReviewBody)),
            [nameof(EditorRoutes.PostApproval)] = ForEditors(
                "Publish a target's drafts, with a note and without some places",
                typeof(Verdict)
            ),
            [nameof(ServiceRoutes.GetService)] = new(
                "The languages, one's messages, and whether the caller is an editor",
                typeof(ServiceView),
                Told
            ),
            [nameof(ServiceRoutes.GetModels)] = new("Model versions", typeof(ModelsView), ["dataset"]),
            [nameof(ServiceRoutes.GetHealth)] = new("Whether all is well", typeof(Health), ["strict"]),
            [nameof(ServiceRoutes.GetHealthDetails)] = new(
                "The freshness of each feed, signal and forecast, and failed jobs",
                typeof(Health),
                ["strict"]
            ),
            [nameof(ServiceRoutes.GetOpenApi)] = new("This description", typeof(object), []),
        };

    /// <summary>Whether it is absent until an editor's key is set, and then needs that.</summary>
    public bool IsForEditors { get; init; }

    public static IReadOnlyDictionary<string, string> Meanings { get; } =
        new Dictionary<string, string>(
            ReadingParameters.Names.Select(name =>
                KeyValuePair.Create(name, "For a file, as the flag of this name in `bellwether ingest`.")
            )
        )
        {
            ["dryRun"] = "true stores nothing. Default: false.",
            ["force"] = "true accepts values that are far out of scale with the stored ones.",
            ["horizon"] = "The horizon whose forecast a table shows; for a file, the last to forecast.",
            ["name"] = "The file's name, for messages and the log.",
            ["review"] = "true makes the dataset hold its runs as drafts from now on.",
            ["supersede"] = "true accepts a file that corrects one of the same day, or restores a retracted one.",
            ["asOf"] = "Use only what had been released by this date (yyyy-mm-dd). Default: today.",
            ["dataset"] = "The dataset's name.",
            ["drawn"] = "true gives SVG paths in place of the features. Default: false.",
            ["format"] = "json (the default) or csv; for a report, html or csv; for shapes, json or geojson.",
            ["from"] = "The first location of the page; take it from the last page's next. For unusual, a date.",
            ["generation"] = "The generation interval in days, as MEAN,SD. Default: the disease's.",
            ["language"] = "That of the sentences: en (the default), es, fr or pt.",
            ["limit"] = "The most locations on a page.",
            ["location"] = "One location's code. Default: all.",
            ["model"] = "Default: the best that has a published forecast.",
            ["referenceDate"] = "yyyy-mm-dd. Default: the newest.",
            ["run"] = "A run's id, in place of target, model, step and referenceDate.",
            ["signal"] = "A signal's name.",
            ["state"] = "The counties of one state, by its FIPS or postal code.",
            ["step"] = "day, week or month.",
            ["strict"] = "true makes a degraded status a 503, for monitors. Default: false.",
            ["since"] = "The season's first day (yyyy-mm-dd). Default: its quietest time.",
            ["targets"] = "The signals whose beds are added, joined by commas. Default: each disease's admissions.",
            ["to"] = "The last day of a range, or of the season (yyyy-mm-dd).",
            ["with"] =
                "samples adds each forecast's paths, and peak adds the peak's rows to a CSV. Join both with a comma.",
            ["target"] =
                "The signal that was forecast. It may be left out if there is only one; for unusual, to get all.",
        };

    /// <summary>
    /// Whether a request reads every location. One that runs a model takes its turn through its slot.
    /// </summary>
    public static bool IsCostly(string function, Call call) =>
        OfEveryLocation.Contains(function) && call.Text("location") is null;

    private static Operation ForEditors(string summary, Type? body) =>
        new(summary, typeof(Desk), Told, body) { IsForEditors = true };
}
