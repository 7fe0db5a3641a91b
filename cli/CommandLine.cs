using System.CommandLine;
using Bellwether.Cli.Commands;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Storage.Backends;

namespace Bellwether.Cli;

internal static class CommandLine
{
    public const string Stopped = "Stopped.";

    /// <summary>
    /// A file that could mean two things is refused before anything is stored, so an answer runs the command again.
    /// </summary>
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel)
    {
        List<string> answers = [];
        while (true)
        {
            try
            {
                return await InvokeAsync([.. args, .. answers], terminal, cancel);
            }
            catch (Exception fault) when (Expected(fault) is { } message)
            {
                if (fault is not BellwetherException question || terminal.Ask(question) is not { } answer)
                {
                    await terminal.Error.WriteLineAsync($"error: {message}");
                    return fault is BellwetherException { Fault: Fault.WrongCall }
                        ? ExitCode.WrongCall
                        : ExitCode.Failed;
                }

                answers.AddRange(answer);
                terminal.Remark($"To do this without questions, add: {Text.AsTyped(answers)}");
            }
            finally
            {
                await terminal.Output.FlushAsync(CancellationToken.None);
            }
        }
    }

    private static async Task<int> InvokeAsync(string[] args, Terminal terminal, CancellationToken cancel)
    {
        var root = new RootCommand("Epidemic forecasts that say why.")
        {
            new UpCommand(terminal),
            new IngestCommand(terminal),
            new SignalsCommand(terminal),
            new ObservationsCommand(terminal),
            new DetectCommand(terminal),
            new NowcastCommand(terminal),
            new SeasonCommand(terminal),
            new BedsCommand(terminal),
            new ReproductionCommand(terminal),
            new TrainCommand(terminal),
            new RetrainCommand(terminal),
            new TuneCommand(terminal),
            new FeaturesCommand(terminal),
            new PriorCommand(terminal),
            new BacktestCommand(terminal),
            ModelsCommands.Create(terminal),
            new ForecastCommand(terminal),
            new ExplainCommand(terminal),
            new ScenarioCommand(terminal),
            new ScoreCommand(terminal),
            new ReportCommand(terminal),
            AlertsCommands.Create(terminal),
            new SubmitCommand(terminal),
            ChapCommands.Create(terminal),
            Dhis2Commands.Create(terminal),
            new RefreshCommand(terminal),
            new ServeCommand(terminal),
            DatasetsCommands.Create(terminal),
            ReleasesCommands.Create(terminal),
            DraftsCommands.Create(terminal),
            FeedsCommands.Create(terminal),
            RunsCommands.Create(terminal),
            StoreCommands.Create(terminal),
        };
        var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        return parsed.Errors.Count > 0
            ? throw BellwetherException.WrongCall(
                "",
                $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See --help."
            )
            : await parsed.InvokeAsync(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                },
                cancel
            );
    }

    private static string? Expected(Exception fault) =>
        fault switch
        {
            AggregateException { InnerException: { } first } => Expected(first),
            OperationCanceledException => Stopped,
            BellwetherException => fault.Message,
            _ => Stores.IsOutage(fault) ? fault.Message.Split('\n')[0] : null,
        };
}
