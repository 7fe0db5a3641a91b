using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Functions.Http;
using Bellwether.Models.Prior;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Reports;
using Bellwether.Pipeline.Simulation;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Cli.Commands;

/// <summary>
/// From nothing to a served forecast. It listens once <c>prior</c>, which needs no training, has forecast every
/// disease; the other models are trained while it serves.
/// </summary>
internal sealed class UpCommand : ReadingCommand
{
    private readonly Func<string[]> _files;
    private readonly Func<bool> _demo;
    private readonly Func<bool> _blank;
    private readonly Func<string?> _dataset;
    private readonly Func<Binding> _binding;

    public UpCommand(Terminal terminal)
        : base("up", "Ingest, train, forecast and serve.", terminal)
    {
        _files = Words("file", "Files to forecast from. With none, CDC's live data are fetched.");
        _demo = Flag("--demo", "Use a simulated outbreak. It needs no network.");
        _blank = Flag("--blank", "Fetch and ingest nothing. Files are then dropped on the page.");
        (_dataset, _binding) = (
            TextOption("--dataset", "The dataset to put the files in. Default: named after the first."),
            BindingOptions()
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var binding = _binding().With(Editors.From(Terminal.Environment), makesKey: true);
        if (_blank())
        {
            return await ServeBlankAsync(archives, binding, cancel);
        }

        var demos = _demo() ? Demo.All(_dataset() ?? Demo.DefaultName, archives.Clock.Today()) : [];
        var dataset =
            _demo() ? await SimulateAsync(archives, demos, cancel)
            : _files() is [_, ..] files ? await IngestAsync(archives, files, cancel)
            : await FetchLiveAsync(archives, cancel);
        WarnOfUnusedOptions();
        var launcher = new Launcher(archives, Terminal);
        var plan = await launcher.PlanAsync(dataset, null, cancel);
        var keys = new Queue<ForecastKey>(plan.OrderBy(key => key.Model != PriorModel.Id));
        var (first, briefing) = await PublishFirstAsync(archives, launcher, dataset, keys, cancel);

        Output.WriteExplanations(first);
        if (briefing is not null)
        {
            Output.WriteBriefing(briefing);
        }

        await Output.FlushAsync(cancel);
        await using var host = await LocalHost.StartAsync(archives, Sources, binding, Terminal, cancel);
        Terminal.Remark(
            $"Try {host.Address}/api/v1/datasets/{dataset}/forecasts?target={Uri.EscapeDataString(first.Header.Target)}"
        );
        Terminal.Remark($"The bulletin is at {host.Address}/api/v1/datasets/{dataset}/report");

        using var serving = CancellationTokenSource.CreateLinkedTokenSource(cancel, host.Stopping);
        try
        {
            await launcher.PublishAllAsync(keys, demos, serving.Token);
            Terminal.Remark($"Every model that can run has published. See {host.Address}/, and press Ctrl+C to stop.");
        }
        catch (Exception fault)
            when (fault.GetBaseException() is OperationCanceledException && serving.IsCancellationRequested)
        {
            Terminal.Remark("Stopped before every model had published.");
        }

        await host.WaitAsync(cancel);
        return ExitCode.Done;
    }

    private async Task<int> ServeBlankAsync(Archives archives, Binding binding, CancellationToken cancel)
    {
        if (_demo() || _files().Length > 0)
        {
            throw BellwetherException.WrongCall("blank", "--blank takes no files, and no --demo.");
        }

        WarnOfUnusedOptions();
        await using var host = await LocalHost.StartAsync(archives, Sources, binding, Terminal, cancel);
        await host.WaitAsync(cancel);
        return ExitCode.Done;
    }

    // Takes the quick forecasts off the queue. Returns that of the most unusual place, or else of the largest.
    private static async Task<(Run Lead, Briefing? Briefing)> PublishFirstAsync(
        Archives archives,
        Launcher launcher,
        string dataset,
        Queue<ForecastKey> keys,
        CancellationToken cancel
    )
    {
        List<Run> runs = [];
        while (keys.TryPeek(out var key) && (runs.Count == 0 || key.Model == PriorModel.Id))
        {
            if (await launcher.PublishAsync(keys.Dequeue(), cancel) is { } run)
            {
                runs.Add(run);
            }
        }

        if (runs.Count == 0)
        {
            throw BellwetherException.BadData(
                $"Nothing in '{dataset}' could be forecast. It needs a series of recent values by day, week or month."
            );
        }

        var areDrafts = (await archives.Datasets.GetAsync(dataset, cancel)).HoldsDrafts;
        var overview = areDrafts
            ? null
            : await new Bulletins(archives, new(DashboardRoutes.Open)).OverviewAsync(
                new(dataset),
                Telling.Usual,
                cancel
            );
        var unusual = overview?.Briefing!.Unusual.ElementAtOrDefault(0);
        var lead = runs.Find(run => run.Header.Target == unusual?.Target) ?? runs[0];
        var place = lead.Forecasts.MaxBy(forecast => (forecast.Location == unusual?.Location, forecast.NewestValue))!;
        return (lead.Only(place.Location), overview?.Briefing);
    }

    private async Task<string> SimulateAsync(Archives archives, IReadOnlyList<Demo> demos, CancellationToken cancel)
    {
        foreach (var demo in demos)
        {
            if (
                _files().Length > 0
                || await archives.Datasets.FindAsync(demo.Dataset.Name, cancel) is { Simulated: false }
            )
            {
                throw BellwetherException.WrongCall(
                    "demo",
                    "--demo takes no files, and simulated data never go into a dataset of real ones. "
                        + "Name another with --dataset."
                );
            }

            // Another day's demo has other values on the same dates, and someone may have trained on it.
            if ((await archives.Datasets.CatalogueAsync(demo.Dataset.Name, cancel)).Releases.Count > 0)
            {
                Terminal.Remark(
                    $"'{demo.Dataset.Name}' is stored already, and keeps its dates. To renew it, first run: "
                        + $"bellwether datasets remove {demo.Dataset.Name} --yes"
                );
                continue;
            }

            var options = new ReadOptions(demo.Dataset, archives.Clock.Today());
            await StoreAsync(archives, options, demo.Read(options), cancel);
            await new SignalEditor(archives).CorrectAsync(
                demo.Dataset.Name,
                [.. demo.Descriptions.Select(SignalCorrection.Parse)],
                cancel
            );
            if (demo.Alert is { } rule)
            {
                await archives.Alerts.TryAddAsync(demo.Dataset.Name, rule, cancel);
            }
        }

        return demos[0].Dataset.Name;
    }

    private async Task<string> FetchLiveAsync(Archives archives, CancellationToken cancel)
    {
        var options = await OptionsAsync(
            archives,
            _dataset() ?? (NamesDhis2 ? "dhis2" : UsRespiratory.Dataset),
            cancel
        );
        var fetched = await FetchAsync(archives, options, [], cancel);
        return
            fetched.Any(feed => feed.Status != FetchStatus.Failed)
            || await archives.Datasets.FindAsync(options.Dataset.Name, cancel) is not null
            ? options.Dataset.Name
            : throw BellwetherException.BadData(
                NamesDhis2
                    ? "Nothing could be fetched; the reasons are above."
                    : "None of CDC's sources could be fetched. Try `bellwether up --demo`, which needs no network, "
                        + "or name a file."
            );
    }

    private async Task<string> IngestAsync(Archives archives, string[] paths, CancellationToken cancel)
    {
        var stem = Text.Hyphenated(Path.GetFileName(paths[0]).Split('.')[0]);
        var options = await OptionsAsync(
            archives,
            _dataset() ?? (new DatasetName(stem).IsValid ? stem : "data"),
            cancel
        );
        if (paths.All(IsAddress))
        {
            return (await FetchAsync(archives, options, paths, cancel)).Any(feed => feed.Status != FetchStatus.Failed)
                ? options.Dataset.Name
                : throw BellwetherException.BadData("Nothing could be fetched; the reasons are above.");
        }

        (options, var files) = Read(paths, options);

        // Covariates may run on after the counts have stopped, so they decide only where there is nothing else.
        var covariates = files
            .SelectMany(file => file.Signals)
            .Where(signal => !signal.IsOutcome)
            .Select(signal => signal.Name)
            .ToHashSet();
        var series = files.SelectMany(file => file.Releases).OfType<SeriesRelease>().ToList();
        var outcomes = series.FindAll(release => !covariates.Contains(release.Signal));
        var counts = outcomes.Count > 0 ? outcomes : series;
        if (options.Given == default && counts.Count > 0 && counts.All(release => IsHistorical(release, options)))
        {
            Terminal.Remark(
                "These data end too long ago to forecast from today. They are backdated by a day, "
                    + "and forecast from where they end."
            );
            (options, files) = Read(paths, options with { Given = new(BackdateDays: 1) });
        }

        await StoreAsync(archives, options, files, cancel);
        return options.Dataset.Name;
    }

    private static bool IsHistorical(SeriesRelease release, ReadOptions options) =>
        release.Vintage.Date == options.Today
        && !(
            release.Newest >= ForecastCalendar.Of(release.Step, options.Today, options.Dataset.WeekEnd, 1).OldestUsable
        );
}
