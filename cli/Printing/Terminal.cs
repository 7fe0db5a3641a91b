using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Training.Tasks;
using Spectre.Console;

namespace Bellwether.Cli.Printing;

/// <summary>
/// What a command has of the world outside. Results go to <paramref name="Output"/>; progress and remarks go to
/// <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(
    TextWriter Output,
    TextWriter Error,
    Func<string, string?> Environment,
    TimeProvider Clock,
    bool Interactive = false
)
{
    /// <summary>Where a person's answers come from; null unless both input and output are a terminal.</summary>
    public TextReader? Input { get; init; }

    /// <summary>Asks an open question about a file. Null if there is nobody to ask, or they choose no answer.</summary>
    public string[]? Ask(BellwetherException question)
    {
        if (Input is null || question.Answers.Count == 0)
        {
            return null;
        }

        Error.WriteLine(question.Message);
        foreach (var (index, answer) in question.Answers.Index())
        {
            Error.WriteLine($"  {index + 1}. {Core.Text.AsTyped(answer)}");
        }

        while (true)
        {
            Error.Write($"Choose 1 to {question.Answers.Count}, or press Enter to stop: ");
            var reply = Input.ReadLine();
            if (string.IsNullOrWhiteSpace(reply))
            {
                return null;
            }

            if (
                int.TryParse(reply, provider: null, out var number)
                && question.Answers.ElementAtOrDefault(number - 1) is { } chosen
            )
            {
                return chosen;
            }
        }
    }

    public void Remark(string message) => Error.WriteLine(message);

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine($"warning: {warning}");
        }
    }

    /// <summary>A run's warnings, and its withheld locations.</summary>
    public void WarnOf(Run run) => Warn([.. run.Header.Warnings, .. LocalWarningsOf(run)]);

    /// <summary>Those of single locations. A warning that many share is given once.</summary>
    public static IEnumerable<string> LocalWarningsOf(Run run) =>
        [
            .. from forecast in run.Forecasts
            from warning in forecast.Warnings
            group forecast.Location by warning into same
            let who = same.Count() > 5 ? Core.Text.Count(same.Count(), "location") : string.Join(", ", same)
            select $"{who}: {same.Key}",
            .. run.Header.Withheld.Select(withheld => $"{withheld.Location} is withheld. {withheld.Reason}"),
        ];

    /// <summary>
    /// Does some work under a progress bar. In a log or a pipe it prints a line at each quarter instead.
    /// </summary>
    public T WithProgress<T>(string title, Func<IProgress<double>, T> work)
    {
        if (Interactive)
        {
            return AnsiConsole
                .Create(new() { Out = new AnsiConsoleOutput(Error) })
                .Progress()
                .Columns(
                    new TaskDescriptionColumn(),
                    new ProgressBarColumn(),
                    new PercentageColumn(),
                    new ElapsedTimeColumn()
                )
                .Start(context =>
                {
                    var bar = context.AddTask(Markup.Escape(title), maxValue: 1);
                    return work(new ImmediateProgress(done => bar.Value = done));
                });
        }

        var quarters = 0;
        return work(
            new ImmediateProgress(done =>
            {
                if ((int)(4 * done) > quarters)
                {
                    Remark($"{title}: {25 * (quarters = (int)(4 * done))}%");
                }
            })
        );
    }
}
