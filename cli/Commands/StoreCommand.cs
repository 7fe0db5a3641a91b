using System.CommandLine;
using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;

namespace Bellwether.Cli.Commands;

/// <summary>
/// A command that works on a store. Each option is declared once, as a function that reads and checks its value.
/// </summary>
internal abstract class StoreCommand : Command
{
    private readonly HashSet<Option> _heeded = [];
    private ParseResult? _parsed;

    protected StoreCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        var store = TextOption(
            "--store",
            $"A folder, an Azure account's address or a connection string. Default: ${Stores.Variable}, "
                + $"else {Stores.DefaultFolder}."
        );
        SetAction(
            async (parsed, cancel) =>
            {
                _parsed = parsed;
                Location = new[] { store(), terminal.Environment(Stores.Variable), Stores.DefaultFolder }.First(
                    choice => !string.IsNullOrEmpty(choice)
                )!;
                using var archives = new Archives(Stores.Open(Location, terminal.Environment), terminal.Clock);
                var exit = await RunAsync(archives, cancel);
                WarnOfUnusedOptions();
                return exit;
            }
        );
    }

    protected Terminal Terminal { get; }

    /// <summary>Where the store is.</summary>
    protected string Location { get; private set; } = "";

    protected TextWriter Output => Terminal.Output;

    protected SourceOptions Sources => SourceOptions.From(Terminal.Environment);

    /// <summary>Returns the exit code.</summary>
    protected abstract Task<int> RunAsync(Archives archives, CancellationToken cancel);

    /// <summary>Names each option that was given and that the command, as it was called, has had no use for.</summary>
    protected void WarnOfUnusedOptions()
    {
        var unused = Options
            .Where(option => _parsed!.GetResult(option) is { Implicit: false })
            .Except(_heeded)
            .ToList();
        Terminal.Warn(unused.Select(option => $"{option.Name} has no effect in this call."));
        _heeded.UnionWith(unused);
    }

    /// <summary>Applies a dataset's alert rules now, tells the webhook, and prints what changed.</summary>
    protected async Task JudgeAlertsAsync(Archives archives, DatasetName dataset, CancellationToken cancel)
    {
        var jobs = new WatchJobs(archives, JobOptions.From(Terminal.Environment).Webhook);
        foreach (var result in await jobs.AlertAsync(new(dataset), cancel))
        {
            (result.Succeeded ? Output : Terminal.Error).WriteLine(
                $"{(result.Succeeded ? "" : "warning: ")}{result.Subject}: {result.Detail}"
            );
        }
    }

    protected Func<string> Word(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        Add(argument);
        return () => _parsed!.GetRequiredValue(argument);
    }

    /// <summary>The words left over. The parser puts a misspelt option among them, so that is checked here.</summary>
    protected Func<string[]> Words(string name, string description)
    {
        var argument = new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        Add(argument);
        return () =>
            _parsed!.GetValue(argument) is not { } words ? []
            : words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is not { } option ? words
            : throw BellwetherException.Unknown(Fault.WrongCall, "option", option, Options.Select(known => known.Name));
    }

    protected Func<string?> OptionalDatasetWord(string description = "One dataset. Default: all.")
    {
        var words = Words("dataset", description);
        return () =>
            words() is { Length: <= 1 } given
                ? given.FirstOrDefault()
                : throw BellwetherException.WrongCall("dataset", "Name one dataset at most.");
    }

    protected Func<string> DatasetWord() => Word("dataset", "The dataset's name.");

    protected Func<string?> TextOption(string name, string description) =>
        Declare(new Option<string?>(name) { Description = description });

    protected Func<string> RequiredOption(string name, string description) =>
        Declare(new Option<string>(name) { Description = description, Required = true })!;

    protected Func<string[]> RepeatedOption(string name, string description)
    {
        var read = Declare(new Option<string[]>(name) { Description = description });
        return () => read() ?? [];
    }

    /// <summary>An option that takes every word up to the next option, as a shell's glob gives them.</summary>
    protected Func<string[]> ListOption(string name, string description)
    {
        var option = new Option<string[]>(name) { Description = description, AllowMultipleArgumentsPerToken = true };
        var read = Declare(option);
        return () => read() ?? [];
    }

    protected Func<bool> Flag(string name, string description) =>
        Declare(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    protected Func<DateOnly?> DateOption(string name, string description)
    {
        var read = Declare(new Option<string?>(name) { Description = description, HelpName = "yyyy-mm-dd" });
        return () => read() is { } text ? Dates.Parse(text, name) : null;
    }

    protected Func<int?> WholeOption(string name, string description, int min, int max)
    {
        var read = Declare(new Option<int?>(name) { Description = description, HelpName = "n" });
        return () =>
            read() is var value && (value < min || value > max)
                ? throw BellwetherException.WrongCall(name, $"{name} must be from {min} to {max}, not {value}.")
                : value;
    }

    protected Func<T?> ChoiceOption<T>(string name, string description)
        where T : struct, Enum
    {
        var read = Declare(
            new Option<string?>(name)
            {
                Description = description,
                HelpName = string.Join('|', Enum.GetValues<T>().Select(Text.Name)),
            }
        );
        return () => read() is { } text ? Text.ParseName<T>(text, name) : null;
    }

    protected Func<Step?> StepOption() =>
        ChoiceOption<Step>("--step", "Where the data allow several. Default: the finest.");

    protected Func<int?> HorizonOption(string usual) =>
        WholeOption(
            "--horizon",
            $"The last horizon: up to {Step.Week.Rules().FurthestHorizon} by week, "
                + $"{Step.Month.Rules().FurthestHorizon} by month "
                + $"and {Step.Day.Rules().FurthestHorizon} by day. Default: {usual}.",
            0,
            Step.Day.Rules().FurthestHorizon
        );

    protected Func<DateOnly?> AsOfOption() =>
        DateOption("--as-of", "Use only what had been released by this date. Default: today.");

    protected Func<Extras> ExtrasOptions()
    {
        var with = RepeatedOption("--with", "More rows: samples, or peak.");
        var from = DateOption(
            "--peak-from",
            "With --peak-to, where to look for the peak. Default: the season or wave under way."
        );
        var to = DateOption("--peak-to", "The last day of that window.");
        return () =>
            new(
                [.. with().Select(name => Text.ParseName<Extra>(name, "--with")).Distinct()],
                (from(), to()) switch
                {
                    (null, null) => null,
                    ({ } first, { } last) when first <= last => new(first, last),
                    _ => throw BellwetherException.WrongCall(
                        "peak-from",
                        "Give both --peak-from and --peak-to, in that order."
                    ),
                }
            );
    }

    protected Func<string?> ReasonOption() => TextOption("--reason", "Why, for the record.");

    protected Func<ReportFormat?> ReportFormatOption() => ChoiceOption<ReportFormat>("--format", "Default: table.");

    protected Func<bool> ForceFlag() => Flag("--force", "Promote it even if it validates worse than the baseline.");

    protected Func<VersionOptions> VersionOptions()
    {
        var (asOf, promote, force) = (
            AsOfOption(),
            Flag("--promote", "Put this version in service. A trained model's first always is."),
            ForceFlag()
        );
        return () => new(asOf(), promote(), force());
    }

    protected Func<Binding> BindingOptions()
    {
        var port = WholeOption(
            "--port",
            $"The port to listen on; 0 takes any free one. Default: {Binding.DefaultPort}.",
            0,
            65_535
        );
        var host = TextOption(
            "--host",
            $"The IP address to listen on. Any but loopback needs a key in ${Binding.KeyVariable}. Default: 127.0.0.1."
        );
        return () => Binding.Of(host(), port(), Terminal.Environment(Binding.KeyVariable));
    }

    private Func<T?> Declare<T>(Option<T> option)
    {
        Add(option);
        return () =>
        {
            _heeded.Add(option);
            return _parsed!.GetValue(option);
        };
    }
}
