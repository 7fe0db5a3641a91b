using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;

namespace Bellwether.Core.Scoring;

/// <summary>How the nowcasts of published runs' newest periods have fared, once those periods had settled.</summary>
/// <param name="Error">The mean absolute error.</param>
/// <param name="ErrorAsReported">The same, had the reported value been taken as it stood.</param>
/// <param name="Coverage95">Null for runs of formats 1 and 2, which have no intervals.</param>
internal sealed record NowcastScore(int Tasks, double Error, double ErrorAsReported, double? Coverage95)
{
    public string InWords(Language language) =>
        Phrases.Joined(
            language.Say(
                Tasks,
                $"In {Tasks:count} nowcast of a newest value, the mean error was {Error:error}, "
                    + $"against {ErrorAsReported:reported} for the value as reported.",
                $"In {Tasks:count} nowcasts of a newest value, the mean error was {Error:error}, "
                    + $"against {ErrorAsReported:reported} for the value as reported."
            ),
            Coverage95 is { } held ? language.Say($"The 95% intervals held {language.Percent(held):coverage}.") : null
        );
}

/// <summary>Every model's run of a date has the same nowcast, so each counts once. Totals are left out.</summary>
internal sealed class NowcastScorecard(Snapshot truth, string target, Step step)
{
    private readonly Dictionary<(string Location, DateOnly Date), (Nowcast Nowcast, double Settled)> _tasks = [];

    public void Add(Run run)
    {
        var published = truth.Published(target, step);
        var totals = run.Forecasts.Count > 1 ? truth.Places.TotalsAmong(published.Keys) : [];
        foreach (var forecast in run.Forecasts.Where(each => !totals.Contains(each.Location)))
        {
            if (
                forecast.Nowcast is [.., var newest]
                && published.GetValueOrDefault(forecast.Location) is { } series
                && series[newest.Date] >= 0
                && newest.Date < series.Newest
                && truth.KnownSharesOf(target, step, forecast.Location)(newest.Date) == KnownShare.All
            )
            {
                _tasks[(forecast.Location, newest.Date)] = (newest, series[newest.Date]);
            }
        }
    }

    /// <summary>Null with nothing to score.</summary>
    public NowcastScore? Score()
    {
        var tasks = _tasks.Values;
        var held = tasks
            .Where(task => task.Nowcast.Lower is not null)
            .Select(task =>
                (double?)(task.Settled >= task.Nowcast.Lower && task.Settled <= task.Nowcast.Upper ? 1 : 0)
            );
        return tasks.Count == 0
            ? null
            : new(
                tasks.Count,
                tasks.Average(task => Math.Abs(task.Nowcast.Expected - task.Settled)),
                tasks.Average(task => Math.Abs(task.Nowcast.Reported - task.Settled)),
                held.Average()
            );
    }
}
