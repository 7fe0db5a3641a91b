using System.Collections.Concurrent;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Imported;
using Bellwether.Models.Panels;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Ensemble;

/// <summary>
/// Makes the members' record by replaying past weeks or months. Each is trained as it is for service, at the start of
/// every stretch, and forecasts until the next. So a version depends on its snapshot alone, and a new store has a
/// record.
/// </summary>
internal sealed class Recorder(TrainingTask task, IReadOnlyList<Recipe> members)
{
    // The cost of a round grows with the locations, though only a spread of them is scored.
    private const int MostScored = 60;
    private const int MostLocationRounds = 20_000;
    private const int FewestRounds = 8;

    private readonly Step _spacing = task.Step == Step.Month ? Step.Month : Step.Week;
    private readonly MemberCache _cache = task.MemberCache ?? new();
    private readonly ConcurrentDictionary<(string Model, DateOnly Origin), string> _faults = new();
    private readonly IReadOnlyDictionary<string, Series> _truth = task.Snapshot.Comparable(task.Target, task.Step);
    private readonly List<string> _locations = Panel
        .Of(task.Snapshot, task.Target, task.Step)
        .SpreadOfParts(MostScored);

    // A quarter, or by month a year. Stretches begin on fixed dates, so a backtest trains each only once.
    private int RoundsInStretch => task.Step == Step.Month ? 12 : 13;

    public Record Make(int rounds)
    {
        rounds = Math.Min(rounds, Math.Max(FewestRounds, MostLocationRounds / Math.Max(1, _truth.Count)));
        var first = DateOf(rounds);
        var dates = Enumerable
            .Range(1, rounds > 0 ? rounds + RoundsInStretch : 0)
            .Select(DateOf)
            .Where(date => StretchOf(date) >= StretchOf(first));
        var stretches = Origins
            .Of(task.Snapshot, task.Target, task.Step, dates)
            .GroupBy(origin => StretchOf(origin.Date))
            .Where(stretch => stretch.Any(IsScored))
            .ToList();

        var trained = new LoadedModel?[stretches.Count, members.Count];
        task.ForEach(trained.Length, from: 0.3, to: 0.8, work: piece =>
        {
            var (stretch, member) = Math.DivRem(piece, members.Count);
            trained[stretch, member] = TrainFirst(members[member], stretches[stretch]);
        });

        var replays = stretches
            .SelectMany((stretch, index) => stretch.Where(IsScored).Select(origin => (origin, index)))
            .ToList();
        var tasks = new List<RecordedTask>[replays.Count];
        task.ForEach(replays.Count, from: 0.8, work: round =>
        {
            var (origin, stretch) = replays[round];
            tasks[round] = Replay(origin, [.. members.Select((_, member) => trained[stretch, member])]);
        });
        return new([.. tasks.SelectMany(round => round)], [.. FaultsInWords()]);

        bool IsScored(Origin origin) =>
            origin.Date >= first
            && DatesAfter(origin).Any(date => _locations.Exists(location => _truth[location][date] >= 0));
    }

    private DateOnly DateOf(int roundsBack) =>
        task.Step == Step.Month
            ? task.Snapshot.AsOf.AddMonths(-roundsBack)
            : _spacing.Add(task.Snapshot.AsOf, -roundsBack);

    private int StretchOf(DateOnly date) => _spacing.Between(DateOnly.MinValue, date) / RoundsInStretch;

    private ForecastCalendar CalendarOf(Origin origin) =>
        ForecastCalendar.Of(
            task.Step,
            origin.Date,
            task.Snapshot.Dataset.WeekEnd,
            members[0].Horizon ?? ForecastCalendar.UsualLastHorizon
        );

    private IEnumerable<DateOnly> DatesAfter(Origin origin) =>
        CalendarOf(origin).Horizons.Select(CalendarOf(origin).DateOf);

    // On the first day of a stretch that has data enough for it. What an imported graph has seen is not known, so it
    // has a record only from the date of its import.
    private LoadedModel? TrainFirst(Recipe member, IEnumerable<Origin> stretch)
    {
        if (ModelCatalog.IsImported(member.Model))
        {
            return task.ImportedAs(member.Model) is { } version && member.Settings is not { Count: > 0 }
                ? LoadedModel.From(version)
                : null;
        }

        foreach (var origin in stretch)
        {
            try
            {
                var (then, recipe) = (origin.Open(), member with { Purpose = Purpose.Backtest });
                var made = _cache.Keep(then, recipe, () => Trainers.Train(then, recipe, null, task.Cancel));
                return LoadedModel.From(made.Version).ToHorizon(member.Horizon);
            }
            catch (Exception fault)
                when (fault.GetBaseException() is BellwetherException { Fault: Fault.BadData or Fault.NotFound })
            {
                // Too few data so far.
            }
            catch (Exception fault) when (task.CanGoOnAfter(fault))
            {
                _faults[(member.Model, origin.Date)] = fault.GetBaseException().Message;
                break;
            }
        }

        return null;
    }

    private List<RecordedTask> Replay(Origin origin, LoadedModel?[] models)
    {
        var then = origin.Open();
        var baseline = LoadedModel
            .Untrained(then.Dataset.Name, BaselineModel.Id, task.Target, task.Step)
            .ToHorizon(members[0].Horizon);
        var forecasts = members
            .Zip(models, (member, model) => model is null ? Imported(member, origin) : Run(model, then))
            .ToList();
        var dates = DatesAfter(origin).ToList();
        return
        [
            .. from pair in Run(baseline, then)
            let truth = _truth[pair.Key.Location][pair.Key.Date]
            let made = forecasts.ConvertAll(own => own.GetValueOrDefault(pair.Key))
            where truth >= 0 && made.Exists(each => each is not null)
            select new RecordedTask(
                origin.Date,
                pair.Key.Location,
                dates.IndexOf(pair.Key.Date),
                truth,
                pair.Value,
                made
            ),
        ];
    }

    private Dictionary<(string Location, DateOnly Date), Quantiles> Run(LoadedModel model, Snapshot then)
    {
        try
        {
            var key = Text.Digest([
                model.Manifest.Model,
                model.Version,
                task.Target,
                task.Step.Name(),
                $"{then.AsOf.DayNumber} {then.ReleaseCount} {members[0].Horizon}",
                .. _locations,
            ]);
            var forecasts =
                model.Manifest.AsOf > then.AsOf
                    ? []
                    : _cache.Replayed(key, () => model.RunPart(then, _locations, explain: false).Forecasts);
            return forecasts
                .SelectMany(
                    forecast => forecast.Horizons,
                    (forecast, horizon) => ((forecast.Location.Value, horizon.TargetEndDate), horizon.Quantiles)
                )
                .ToDictionary();
        }
        catch (Exception fault) when (task.CanGoOnAfter(fault))
        {
            _faults[(model.Manifest.Model, then.AsOf)] = fault.GetBaseException().Message;
            return [];
        }
    }

    // Those that were known before their round closed.
    private Dictionary<(string Location, DateOnly Date), Quantiles> Imported(Recipe member, Origin origin)
    {
        var reference = CalendarOf(origin).ReferenceDate;
        var release = new ImportedRunsModel(member.Model).Find(
            task.Snapshot,
            new(task.Target, task.Step, reference),
            ForecastCalendar.LastAsOf(task.Step, reference)
        );
        return (release?.Forecasts ?? []).ToDictionary(
            each => (each.Location, each.Date),
            each => new Quantiles(each.Values)
        );
    }

    private IEnumerable<string> FaultsInWords() =>
        from fault in _faults.OrderBy(each => each.Key.Origin)
        group fault by fault.Key.Model into member
        let first = member.First()
        orderby member.Key
        select $"The record of {member.Key} has gaps: it failed when replayed as of "
            + $"{first.Key.Origin.Iso()}. {first.Value}";
}
