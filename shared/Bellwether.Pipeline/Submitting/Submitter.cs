using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Formats.Hubverse;
using Bellwether.Models.Baseline;
using Bellwether.Models.Ensemble;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Pipeline.Submitting;

internal enum Hub
{
    Flusight,
    Covid,
    Rsv,
}

/// <param name="ReferenceDate">Default: the Saturday after the as-of date.</param>
/// <param name="AsOf">Default: today; for a round that is over a week past, the day before its reference date.</param>
internal sealed record SubmissionRequest(
    string Dataset,
    Hub Hub,
    string? Model = null,
    DateOnly? ReferenceDate = null,
    DateOnly? AsOf = null
);

/// <param name="Runs">The admissions' run, then the ED shares' if there is one.</param>
internal sealed record PreparedSubmission(
    DateOnly ReferenceDate,
    IReadOnlyList<HubRow> Rows,
    IReadOnlyList<Run> Runs,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The part of a metadata file that describes the model.</summary>
    public Dictionary<string, object?> Description()
    {
        var model = Runs[0].Header.Model;
        return new()
        {
            ["model_name"] = $"Bellwether {model}",
            ["model_abbr"] = model,
            ["designated_model"] = false,
            ["data_inputs"] = $"Weekly series, as released by the forecast date: {string.Join(", ", Inputs)}.",
            ["methods"] =
                model == EnsembleModel.Id
                    ? "A weighted, recalibrated mean of quantiles from models trained across all locations."
                    : $"Bellwether's {model} model.",
            ["methods_long"] =
                model == EnsembleModel.Id
                    ? "The members' quantiles are averaged with weights learnt from their scores over recent "
                        + "weeks and drawn toward a prior, "
                        + "and the intervals are rescaled by their recent coverage. "
                        + "The default members are quantile networks and boosted trees pooled over locations and "
                        + "signals, "
                        + "and an SEIR model whose rates are driven by covariates. "
                        + "Both correct the newest weeks for late reports."
                    : $"The {model} model of Bellwether, as its manual describes it.",
            ["ensemble_of_models"] = model == EnsembleModel.Id,
            ["ensemble_of_hub_models"] = false,
        };
    }
}

/// <summary>
/// Forecasts what a hub's round asks for. Each run is stored under its id, so what was sent can be explained later.
/// </summary>
internal sealed class Submitter(Depot depot, HubConfig config)
{
    private readonly Forecaster _forecaster = new(depot);

    public async Task<PreparedSubmission> PrepareAsync(SubmissionRequest request, CancellationToken cancel)
    {
        var (today, disease) = (depot.Clock.Today(), request.Hub == Hub.Flusight ? "flu" : request.Hub.Name());
        if (
            await depot.Datasets.GetAsync(request.Dataset, cancel)
            is { Simulated: true }
                or { WeekEnd: not DayOfWeek.Saturday }
        )
        {
            throw BellwetherException.BadData(
                "A hub takes forecasts from real data in weeks that end on Saturday, "
                    + $"and '{request.Dataset}' is not that."
            );
        }

        // A holiday can move a deadline past the reference date. The data that have come by then may be used.
        var reference = request.ReferenceDate
            ?? ForecastCalendar.Weekly(request.AsOf ?? today, DayOfWeek.Saturday).ReferenceDate;
        var asOf = request.AsOf ?? (today.DaysSince(reference) < 7 ? today : reference.AddDays(-1));
        var round = config.RoundOn(reference.Iso());
        var (submission, admissions, shares) = (
            new Submission(round),
            SignalNames.AdmissionsOf(disease),
            SignalNames.EdShareOf(disease)
        );
        if (!submission.Takes(HubTargets.NameOf(admissions)))
        {
            throw BellwetherException.BadData(
                $"{config.Name} does not list '{HubTargets.NameOf(admissions)}'. Is it another hub's?"
            );
        }

        var main = await ModelAsync(request, admissions, asOf, cancel);
        List<Run> runs = [await RunAsync(main, reference, cancel)];
        List<string> warnings = [];
        submission.AddQuantiles(runs[0], whole: request.Hub == Hub.Flusight);
        if (request.Hub == Hub.Flusight && submission.Takes(RateChange.Target))
        {
            submission.AddRateChanges(runs[0], location => main.Snapshot.PlaceOf(location).Population);
        }

        try
        {
            if (submission.Takes(HubTargets.NameOf(shares)))
            {
                runs.Add(
                    await RunAsync(
                        await ModelAsync(request with { Model = runs[0].Header.Model }, shares, asOf, cancel),
                        reference,
                        cancel
                    )
                );
                submission.AddQuantiles(runs[^1], whole: false);
            }
        }
        catch (BellwetherException fault) when (fault.Fault == Fault.NotFound)
        {
            warnings.Add($"{shares} is left out. {fault.Message}");
        }

        warnings.AddRange(
            submission
                .LeftOut.Take(1)
                .Select(task =>
                    $"{Text.Count(submission.LeftOut.Count, "forecast")} left out that the round does not list, "
                    + $"such as {task}."
                )
        );
        if (round.Window is var (start, end) && (today < reference.AddDays(start) || today > reference.AddDays(end)))
        {
            warnings.Add(
                $"The hub takes this round from {reference.AddDays(start).Iso()} to "
                    + $"{reference.AddDays(end).Iso()}, unless it has moved the deadline."
            );
        }

        return new(reference, submission.Rows, runs, main.Model.Manifest.Inputs, warnings);
    }

    // The baseline needs no training, so it would otherwise be sent under the team's name without a word.
    private async Task<PreparedForecast> ModelAsync(
        SubmissionRequest request,
        string target,
        DateOnly asOf,
        CancellationToken cancel
    )
    {
        var prepared = await _forecaster.PrepareAsync(
            new(request.Dataset, target, request.Model, Step.Week, asOf),
            cancel
        );
        return prepared.Model.Manifest.Model != BaselineModel.Id || request.Model is not null
            ? prepared
            : throw ModelLifeCycle.Untrained(new(request.Dataset, target, EnsembleModel.Id, Step.Week), asOf);
    }

    private async Task<Run> RunAsync(PreparedForecast prepared, DateOnly reference, CancellationToken cancel)
    {
        var (model, snapshot, _) = prepared;
        if (snapshot.Published(model.Manifest.Target, Step.Week).Values.Max(series => series.Newest) >= reference)
        {
            throw BellwetherException.BadData(
                $"By {snapshot.AsOf.Iso()} the week to {reference.Iso()} had been published, "
                    + "so it is no forecast. Pass an earlier --as-of."
            );
        }

        var run = model.RunPart(snapshot, model.LocationsIn(snapshot), referenceDate: reference);
        await depot.Runs.SaveAsync(run, cancel);
        return run;
    }
}
