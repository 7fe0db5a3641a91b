using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Seasons;
using Bellwether.Models.Totals;

namespace Bellwether.Models.Planning;

/// <summary>A run by week or by month, with the window over which it is carried on.</summary>
internal sealed class PlannedRun
{
    private readonly Dictionary<string, Reconciled> _forecasts;

    /// <param name="run">Its forecasts have outlooks. A total's parts should be among them.</param>
    /// <param name="since">With <paramref name="to"/>, the window that was asked for; null for the season.</param>
    public PlannedRun(Snapshot snapshot, Run run, DateOnly? since, DateOnly? to, CancellationToken cancel)
    {
        var header = run.Header;
        (Snapshot, Run) = (snapshot, run);
        var lastHorizon = run.Forecasts is [{ Horizons: [.., var last] }, ..]
            ? last.Horizon
            : ForecastCalendar.UsualLastHorizon;
        _forecasts = run
            .Forecasts.Where(forecast => forecast.Outlook is not null)
            .Select(forecast => new Reconciled(forecast, forecast.Outlook!.Paths))
            .Concat(
                header
                    .Withheld.Select(place => PausedLocation.StandIn(snapshot, header, place, lastHorizon))
                    .OfType<Reconciled>()
            )
            .ToDictionary(each => each.Forecast.Location.Value);
        Sums = PlaceSums.Of(snapshot, header.Target, header.Step);
        Window = SeasonWindow.Of(
            snapshot,
            header.Target,
            new(header.Step, header.AsOf, header.ReferenceDate, []),
            since,
            to
        );
        var courses = new Courses(snapshot, header.Target, header.Step, _forecasts.GetValueOrDefault, Sums.PartsOf);
        Paths = new(courses, Window.Dates[^1], cancel);
    }

    public Snapshot Snapshot { get; }

    public Run Run { get; }

    public Signal Signal => Snapshot.Catalog[Run.Header.Target];

    public PlaceSums Sums { get; }

    public SeasonWindow Window { get; }

    public SeasonRun Paths { get; }

    /// <summary>Whether a stored run has what a season needs.</summary>
    public static bool CanPlan(Snapshot snapshot, Run run) =>
        run.Header.Step != Step.Day
        && snapshot.Catalog[run.Header.Target].Measure != Measure.Total
        && run.Forecasts.Any(forecast => forecast.Outlook is not null);

    public bool Has(string location) => _forecasts.ContainsKey(location);

    public SeasonCourse CourseOf(string location) => Paths.Of(location, Window.Dates);

    public List<LocationSeason> SeasonsOf(IEnumerable<string> locations, Language language)
    {
        List<string> known = [.. locations.Where(Has)];
        var seasons = Paths.ForEach(known, (course, later) => SeasonCounter.Of(course, later, Window, language));
        return known.ConvertAll(location => seasons[location]);
    }
}
