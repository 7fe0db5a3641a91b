using System.Text;
using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Reading;
using Bellwether.Models;
using Bellwether.Models.Imported;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Simulation;
using Bellwether.Training;

namespace Bellwether.Cli.Commands;

/// <summary>From nothing to a served forecast. It listens once the first target has its best model; the rest are trained while it serves.</summary>
internal sealed class UpCommand : ReadingCommand
{
    private const string DemoDataset = "demo";

    private readonly Func<string[]> _files;
    private readonly Func<bool> _demo;
    private readonly Func<string?> _dataset;
    private readonly Func<Binding> _binding;

    public UpCommand(Terminal terminal)
        : base("up", "Ingest, train, forecast and serve.", terminal)
    {
        _files = Words("file", "Files to forecast from. With none, CDC's live data are fetched.");
        _demo = Flag("--demo", "Use a simulated outbreak. It needs no network.");
        (_dataset, _binding) = (TextOption("--dataset", "The dataset to put the files in. Default: named after the first."), BindingOptions());
    }

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        var binding = _binding();
        var dataset =
            _demo() ? await SimulateAsync(depot, cancel)
            : _files() is [_, ..] files ? await IngestAsync(depot, files, cancel)
            : await FetchLiveAsync(depot, cancel);
        var snapshot = await depot.SnapshotAsync(dataset, null, cancel);
        var jobs = new Queue<(string Target, IModel Model)>(
            from target in LikelyTargets.In(snapshot)
            from model in ModelCatalog
                .All.Where(each => each is not ImportedModel)
                .OrderBy(each => ModelCatalog.Preference(each.Name, each.Steps.Intersect(snapshot.StepsOf(target)).FirstOrDefault(Step.Week)))
            select (target, model)
        );
        Run? first = null;
        while (first is null && jobs.TryDequeue(out var job))
        {
            first = await PublishAsync(depot, dataset, job.Target, job.Model, Terminal, cancel);
        }

        Output.WriteExplanations(
            first?.Only(first.Forecasts.MaxBy(forecast => forecast.NewestValue)!.Location)
                ?? throw BellwetherException.BadData($"Nothing in '{dataset}' could be forecast. It needs a series of recent values by day or by week.")
        );
        await using var host = await LocalHost.StartAsync(depot, Sources, binding, Terminal, cancel);
        Terminal.Remark($"Try {host.Address}/api/v1/datasets/{dataset}/forecasts?target={Uri.EscapeDataString(first.Header.Target)}");
        foreach (var (target, model) in jobs.OrderBy(job => job.Model.NeedsTraining).TakeWhile(_ => !host.Stopping.IsCancellationRequested))
        {
            await PublishAsync(depot, dataset, target, model, Terminal with { Interactive = false }, cancel);
        }

        Terminal.Remark("Every model that can run has published. Press Ctrl+C to stop.");
        await host.WaitAsync(cancel);
        return CommandLine.Done;
    }

    // Trains a model unless a version of it is in service, and publishes. One that lacks what it needs says so, and the others go on.
    private static async Task<Run?> PublishAsync(Depot depot, string dataset, string target, IModel model, Terminal terminal, CancellationToken cancel)
    {
        try
        {
            var snapshot = await depot.SnapshotForAsync(dataset, target, null, cancel);
            var (versions, step) = (new ModelLifeCycle(depot), model.StepFor(snapshot, target, null));
            if (model.NeedsTraining && await versions.VersionAsync(new(dataset, target, model.Name, step), snapshot.AsOf, replay: false, cancel) is null)
            {
                var trained = terminal.WithProgress($"Training {model.Name} for {target}", progress =>
                    Trainers.Train(snapshot, new(model.Name, target, step), progress, cancel)
                );
                await versions.AddAsync(trained.Version, promote: true, cancel, force: true);
            }

            var run = await new Forecaster(depot).PublishAsync(new(dataset, target, model.Name, step), cancel);
            terminal.Remark(
                $"Published {model.Name} for {target}: {Text.Count(run.Forecasts.Count, "location")}, as of {run.Header.AsOf.Iso()}."
                    + string.Concat(
                        run.Header.Withheld.Take(1).Select(withheld => $" {run.Header.Withheld.Count} withheld, such as {withheld.Location}: {withheld.Reason}")
                    )
            );
            return run.Forecasts.Count > 0 ? run : null;
        }
        catch (BellwetherException fault)
        {
            terminal.Remark($"Skipped {model.Name} for {target}. {fault.Message}");
            return null;
        }
    }

    private async Task<string> SimulateAsync(Depot depot, CancellationToken cancel)
    {
        var dataset = new Dataset(_dataset() ?? DemoDataset, Simulated: true);
        if (_files().Length > 0 || await depot.Datasets.FindAsync(dataset.Name, cancel) is { Simulated: false })
        {
            throw BellwetherException.WrongCall(
                "demo",
                "--demo takes no files, and simulated data never go into a dataset of real ones. Name another with --dataset."
            );
        }

        var (outbreak, options) = (new SimulatedOutbreak(seed: 1), new ReadOptions(dataset, depot.Clock.Today()));
        await StoreAsync(
            depot,
            options,
            [Parse("simulated-locations.csv", outbreak.LocationsCsv()), Parse("simulated-series.csv", outbreak.SeriesCsv())],
            cancel
        );
        return dataset.Name;

        FileContents Parse(string name, string csv) => FileReaders.Read(name, new MemoryStream(Encoding.UTF8.GetBytes(csv)), options);
    }

    private async Task<string> FetchLiveAsync(Depot depot, CancellationToken cancel)
    {
        var options = await OptionsAsync(depot, _dataset() ?? Dataset.Respiratory, cancel);
        var fetched = await FetchAsync(depot, options, [], cancel);
        return fetched.Any(feed => feed.Status != FetchStatus.Failed) || await depot.Datasets.FindAsync(options.Dataset.Name, cancel) is not null
            ? options.Dataset.Name
            : throw BellwetherException.BadData("None of CDC's sources could be fetched. Try `bellwether up --demo`, which needs no network, or name a file.");
    }

    private async Task<string> IngestAsync(Depot depot, string[] paths, CancellationToken cancel)
    {
        var stem = Text.Hyphenated(Path.GetFileName(paths[0]).Split('.')[0]);
        var options = await OptionsAsync(depot, _dataset() ?? (Dataset.IsValidName(stem) ? stem : "data"), cancel);
        if (paths.All(IsAddress))
        {
            await FetchAsync(depot, options, paths, cancel);
            return options.Dataset.Name;
        }

        var files = Read(paths, options);
        var counts = files
            .SelectMany(file => file.Releases)
            .OfType<SeriesRelease>()
            .Where(release => SignalNames.MeasureOf(release.Signal) != Measure.Index)
            .ToList();
        if (options.Given == default && counts.Count > 0 && counts.All(release => IsHistorical(release, options)))
        {
            Terminal.Remark("These data end too long ago to forecast from today. They are backdated by a day, and forecast from where they end.");
            files = Read(paths, options = options with { Given = new(BackdateDays: 1) });
        }

        await StoreAsync(depot, options, files, cancel);
        return options.Dataset.Name;
    }

    private static bool IsHistorical(SeriesRelease release, ReadOptions options) =>
        release.Vintage.Date == options.Today && !(release.Newest >= ForecastCalendar.Of(release.Step, options.Today, options.Dataset.WeekEnd, 1).OldestUsable);
}
