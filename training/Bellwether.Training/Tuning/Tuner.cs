using System.Globalization;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Tuning;

/// <param name="Loss">The validation loss; null if training failed with these settings.</param>
internal sealed record Trial(IReadOnlyDictionary<string, string> Settings, double? Loss);

/// <param name="Search">What is searched, in words. A journal only resumes the same search.</param>
internal sealed record Journal(int FormatVersion, string Search, IReadOnlyList<Trial> Trials)
{
    public const int CurrentFormat = 1;

    public Trial Best => Trials.Where(trial => trial.Loss is not null).MinBy(trial => trial.Loss)!;
}

/// <summary>
/// Searches any model's settings for the lowest validation loss on one snapshot. The first trial is the defaults. The
/// journal is saved after each, and a trial's randomness depends only on its number, so a search that is stopped and
/// resumed ends as one that never was.
/// </summary>
internal static class Tuner
{
    public static Journal Run(
        Snapshot snapshot,
        Recipe recipe,
        IReadOnlyList<SearchRange> asked,
        int trials,
        string journalPath,
        IProgress<double>? progress,
        CancellationToken cancel
    )
    {
        var given = recipe.Settings ?? new Dictionary<string, string>();
        var ranges =
            asked.Count > 0
                ? asked
                : [.. Trainers.For(recipe.Model).SearchSpace.Where(range => !given.ContainsKey(range.Key))];
        if (ranges.Count == 0 || ranges.DistinctBy(range => range.Key).Count() < ranges.Count)
        {
            throw BellwetherException.WrongCall(
                "search",
                $"Name each setting of {recipe.Model} to search once, with --search KEY=MIN:MAX."
            );
        }

        var search = string.Join(
            "; ",
            [
                $"{recipe.Model} for {recipe.Target} in {snapshot.Dataset.Name} as of {snapshot.AsOf.Iso()}, "
                    + $"step {recipe.Step?.Name() ?? "default"}, seed {recipe.Seed}",
                .. given.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal),
                .. ranges.Select(range =>
                    $"{range.Key}={Text.Exact(range.Min)}:{Text.Exact(range.Max)}:{range.Spacing.Name()}"
                ),
            ]
        );
        var journal = Open(journalPath, search);
        for (var number = journal.Trials.Count; number < trials; number++)
        {
            var settings = new Dictionary<string, string>(given);
            foreach (
                var (range, position) in ranges.Zip(
                    number == 0 ? [] : Propose(journal, ranges, Randomness.For(recipe.Seed, $"trial {number}"))
                )
            )
            {
                settings[range.Key] = range.At(position);
            }

            var share = new ImmediateProgress(done => progress?.Report((number + done) / trials));
            journal = journal with
            {
                Trials =
                [
                    .. journal.Trials,
                    Try(
                        snapshot,
                        recipe with
                        {
                            Settings = settings,
                            Purpose = Purpose.Tuning,
                        },
                        ranges,
                        mayFail: number > 0,
                        share,
                        cancel
                    ),
                ],
            };
            File.WriteAllBytes(journalPath + ".partial", Json.Write(journal));
            File.Move(journalPath + ".partial", journalPath, overwrite: true);
        }

        return journal;
    }

    private static Trial Try(
        Snapshot snapshot,
        Recipe recipe,
        IReadOnlyList<SearchRange> ranges,
        bool mayFail,
        IProgress<double> progress,
        CancellationToken cancel
    )
    {
        try
        {
            var manifest = Trainers.Train(snapshot, recipe, progress, cancel).Version.Manifest;
            if (
                ranges.FirstOrDefault(range =>
                    !double.TryParse(
                        manifest.Settings.GetValueOrDefault(range.Key),
                        CultureInfo.InvariantCulture,
                        out _
                    )
                ) is
                { } unknown
            )
            {
                throw BellwetherException.Unknown(
                    Fault.WrongCall,
                    "numeric setting",
                    unknown.Key,
                    manifest.Settings.Keys
                );
            }

            var tried = manifest
                .Settings.Where(pair =>
                    recipe.Settings!.ContainsKey(pair.Key) || ranges.Any(range => range.Key == pair.Key)
                )
                .ToDictionary();
            return manifest.Validation.TryGetValue("loss", out var loss)
                ? new(tried, loss)
                : throw BellwetherException.BadData(
                    $"{recipe.Model} reports no validation loss here, so there is nothing to tune on."
                );
        }
        catch (BellwetherException fault) when (mayFail && fault.Fault == Fault.BadData)
        {
            return new(recipe.Settings!, null);
        }
    }

    // A failed trial counts as the worst so far. Losses are compared on the log scale, where one very bad trial does
    // not flatten the rest.
    private static double[] Propose(Journal journal, IReadOnlyList<SearchRange> ranges, Random random)
    {
        var worst = journal.Trials.Max(trial => trial.Loss) ?? 1;
        var tried = journal.Trials.Select(trial =>
            (
                ranges.Select(range => range.PositionOf(trial.Settings[range.Key])).ToArray(),
                Math.Log((trial.Loss ?? worst) + 1e-12)
            )
        );
        return BayesianSearch.Next([.. tried.Where(trial => trial.Item1.All(double.IsFinite))], ranges.Count, random);
    }

    private static Journal Open(string path, string search)
    {
        try
        {
            return (
                File.Exists(path) ? Json.Read<Journal>(File.ReadAllBytes(path)) : new(Journal.CurrentFormat, search, [])
            ) switch
            {
                { FormatVersion: > Journal.CurrentFormat } => throw BellwetherException.BadData(
                    $"{path} was written by a newer Bellwether. Upgrade to resume it."
                ),
                var journal when journal.Search == search => journal,
                var other => throw BellwetherException.BadData(
                    $"{path} is the journal of another search ({other.Search}). Name a new file with --journal."
                ),
            };
        }
        catch (JsonException)
        {
            throw BellwetherException.BadData($"{path} is not a tuning journal. Name a new file with --journal.");
        }
    }
}
