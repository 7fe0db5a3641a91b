using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Training.Tasks;
using Bellwether.Training.Tuning;

namespace Bellwether.Cli.Commands;

internal sealed class TuneCommand : RecipeCommand
{
    private const int UsualTrials = 30;

    private readonly Func<DateOnly?> _asOf;
    private readonly Func<int?> _trials;
    private readonly Func<string[]> _search;
    private readonly Func<string?> _journal;

    public TuneCommand(Terminal terminal)
        : base(
            "tune",
            "Search a model's settings for the lowest validation loss, and print them as a --config file.",
            terminal
        )
    {
        (_asOf, _trials) = (
            AsOfOption(),
            WholeOption(
                "--trials",
                $"How many trainings in all, those in the journal included. Default: {UsualTrials}.",
                1,
                1000
            )
        );
        _search = RepeatedOption(
            "--search",
            "A setting to search, as KEY=MIN:MAX, KEY=MIN:MAX:log or KEY=MIN:MAX:whole. Default: the model's own list."
        );
        _journal = TextOption(
            "--journal",
            "The file that keeps the trials, from which a stopped search resumes. Default: "
                + "tune-DATASET-MODEL-TARGET-DATE.json."
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (recipe, ranges) = (await ReadRecipeAsync(archives, cancel), _search().Select(SearchRange.Parse).ToList());
        var snapshot = await archives.SnapshotForAsync(Dataset(), recipe.Target, _asOf(), cancel);
        var path = _journal()
            ?? Text.Hyphenated($"tune {Dataset()} {recipe.Model} {recipe.Target} {snapshot.AsOf:O}") + ".json";
        var journal = Terminal.WithProgress($"Tuning {recipe.Model}", progress =>
            Tuner.Run(snapshot, recipe, ranges, _trials() ?? UsualTrials, path, progress, cancel)
        );
        Output.WriteLine($"# The best of {Text.Count(journal.Trials.Count, "trial")} in {path}");
        Output.WriteLine(
            $"# Validation loss {Text.Readable(journal.Best.Loss!.Value)}, "
                + $"against {Text.Readable(journal.Trials[0].Loss!.Value)} with the defaults"
        );
        foreach (var (key, value) in journal.Best.Settings.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            Output.WriteLine($"{key}={value}");
        }

        return ExitCode.Done;
    }
}
