using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Core.Signals;
using Bellwether.Models.Planning;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Planning;

namespace Bellwether.Pipeline.Reports;

/// <summary>All that a report says of one run.</summary>
internal sealed record Bulletin(
    Snapshot Snapshot,
    RunHeader Run,
    IReadOnlyList<LocationForecast> Forecasts,
    Overview Overview
)
{
    /// <summary>Null where only the overview is wanted.</summary>
    public Shapes? Shapes { get; init; }

    /// <summary>Null for a run of an earlier date, which must not show scores that came later.</summary>
    public TrackRecord? Record { get; init; }

    public required Telling Telling { get; init; }

    /// <summary>That of the location which stands for the whole. Null by day, and for a run with no paths.</summary>
    public LocationSeason? Season { get; init; }

    public IReadOnlyList<NamedImpact> Scenarios { get; init; } = [];

    public Language Language => Telling.Language;

    public Signal Signal => Snapshot.Catalog[Run.Target];

    /// <summary>Each location's standing beside its forecast, those that need attention first.</summary>
    public IEnumerable<(Standing Standing, LocationForecast Forecast)> Rows =>
        Overview.Locations.Join(
            Forecasts,
            standing => standing.Location,
            forecast => forecast.Location,
            (standing, forecast) => (standing, forecast)
        );
}
