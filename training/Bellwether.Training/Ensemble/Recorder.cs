using System.Collections.Concurrent;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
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
    private const int MostScored = 60;

    private readonly Step _spacing = task.Step == Step.Month ? Step.Month : Step.Week;
    private readonly MemberCache _cache = task.MemberCache ?? new();
    private readonly ConcurrentDictionary<(string Model, DateOnly Origin), string> _faults = new();
    private readonly IReadOnlyDictionary<string, Series> _truth = task.Snapshot.Comparable(task.Target, task.Step);
    private readonly List<string> _locations = LocationDraw.Of(
        Panel.Of(task.Snapshot, task.Target, task.Step).Parts,
        MostScored
    );

    // A quarter, or by month a year. Stretches begin on fixed dates, so a backtest trains each only once.
    private int RoundsInStretch => task.Step == Step.Month ? 12 : 13;

    public Record Make(int rounds)
    {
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

        // A member is trained only if a replay of its stretch is not in the cache.
        var trained = stretches.ConvertAll(stretch =>
            members
                .Select(member => new Lazy<LoadedModel?>(() => TrainFirst(member, stretch, stretch == stretches[^1])))
                .ToList()
        );
        var replays = (
            from stretch in stretches.Index()
            from origin in stretch.Item.Where(IsScored)
            let seen = stretch.Item.TakeWhile(earlier => earlier.Date <= origin.Date).Select(each => each.Identity)
            select new Round(origin, Text.Digest([.. seen, .. _locations]), trained[stretch.Index])
        ).ToList();
        var needed = replays
            .SelectMany(round =>
                round.Models.Where((_, member) => _cache.FindReplay(round.KeyOf(members[member])) is null)
            )
            .Distinct()
            .ToList();
        task.ForEach(needed.Count, from: 0.3, to: 0.8, work: piece => _ = needed[piece].Value);

        var tasks = new List<RecordedTask>[replays.Count];
        task.ForEach(replays.Count, from: 0.8, work: round => tasks[round] = TasksOf(replays[round]));
        return new([.. tasks.SelectMany(round => round)], [.. FaultsInWords()]);

        bool IsScored(Origin origin) =>
            origin.Date >= first
            && DatesAfter(origin).Any(date => _locations.Exists(location => _truth[location][date] >= 0));
    }

    // A week is replayed as of its round's last day, so that training on another weekday finds the same replays.
    private DateOnly DateOf(int roundsBack) =>
        task.Step switch
        {
            Step.Week => _spacing.Add(LastDayOfThisRound(), -roundsBack),
            Step.Month => task.Snapshot.AsOf.AddMonths(-roundsBack),
            _ => _spacing.Add(task.Snapshot.AsOf, -roundsBack),
        };

    private DateOnly LastDayOfThisRound() =>
        ForecastCalendar.LastAsOf(
            task.Step,
            ForecastCalendar.Of(task.Step, task.Snapshot.AsOf, task.Snapshot.Dataset.WeekEnd).ReferenceDate
        );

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
    private LoadedModel? TrainFirst(Recipe member, IEnumerable<Origin> stretch, bool isNewest)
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
                var version = _cache.KeepPast(then, recipe, isNewest, () =>
                    Trainers.Train(then, recipe, null, task.Cancel).Version
                );
                return LoadedModel.From(version).ToHorizon(member.Horizon);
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

    private List<RecordedTask> TasksOf(Round round)
    {
        var origin = round.Origin;
        var then = new Lazy<Snapshot>(origin.Open);
        var baseline = Replayed(
            round,
            new(BaselineModel.Id, task.Target, task.Step) { Horizon = members[0].Horizon },
            () =>
                Run(
                    LoadedModel
                        .Untrained(then.Value.Dataset.Name, BaselineModel.Id, task.Target, task.Step)
                        .ToHorizon(members[0].Horizon),
                    then.Value
                )
        );
        var forecasts = members
            .Zip(round.Models, (member, model) =>
                Replayed(round, member, () =>
                    model.Value is null ? Imported(member, origin) : Run(model.Value, then.Value)
                )
            )
            .ToList();
        var dates = DatesAfter(origin).ToList();
        return
        [
            .. from pair in baseline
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

    // What is imported can change with no new release, and a fault must be told again, so neither is kept.
    private Replay Replayed(Round round, Recipe member, Func<Replay> run)
    {
        if (_cache.FindReplay(round.KeyOf(member)) is { } kept)
        {
            return kept;
        }

        var made = run();
        var hasFailed = _faults.Keys.Any(fault => fault.Model == member.Model.Value);
        return hasFailed || ModelCatalog.IsImported(member.Model) ? made : _cache.KeepReplay(round.KeyOf(member), made);
    }

    private Replay Run(LoadedModel model, Snapshot then)
    {
        try
        {
            var forecasts =
                model.Manifest.AsOf > then.AsOf
                    ? []
                    : model.StoppedBy(task.Cancel).RunPart(then, _locations, explain: false).Forecasts;
            return new(
                from forecast in forecasts
                from horizon in forecast.Horizons
                select KeyValuePair.Create((forecast.Location.Value, horizon.TargetEndDate), horizon.Quantiles)
            );
        }
        catch (Exception fault) when (task.CanGoOnAfter(fault))
        {
            _faults[(model.Manifest.Model, then.AsOf)] = fault.GetBaseException().Message;
            return [];
        }
    }

    // Those that were known before their round closed.
    private Replay Imported(Recipe member, Origin origin)
    {
        var reference = CalendarOf(origin).ReferenceDate;
        var release = new ImportedRunsModel(member.Model).Find(
            task.Snapshot,
            new(task.Target, task.Step, reference),
            ForecastCalendar.LastAsOf(task.Step, reference)
        );
        return new(
            from each in release?.Forecasts ?? []
            select KeyValuePair.Create((each.Location, each.Date), new Quantiles(each.Values))
        );
    }

    private IEnumerable<string> FaultsInWords() =>
        from fault in _faults.OrderBy(each => each.Key.Origin)
        group fault by fault.Key.Model into member
        let first = member.First()
        orderby member.Key
        select $"The record of {member.Key} has gaps: it failed when replayed as of "
            + $"{first.Key.Origin.Iso()}. {first.Value}";

    /// <param name="Data">Names the locations, and all that its members can have been trained on or can read.</param>
    private sealed record Round(Origin Origin, string Data, List<Lazy<LoadedModel?>> Models)
    {
        public string KeyOf(Recipe member) => MemberCache.KeyOf(Data, member with { Purpose = Purpose.Backtest });
    }
}
