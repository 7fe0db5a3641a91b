using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Hubverse;

namespace Bellwether.Formats.Writing;

/// <summary>What a CSV of forecasts can hold beyond the quantiles.</summary>
internal enum Extra
{
    Samples,
    Peak,
}

/// <summary>The cells of one further row, from the target on, less the location.</summary>
internal sealed record ExtraRow(string TargetSuffix, int? Horizon, DateOnly? End, string Type, string Id, double Value)
{
    public static IEnumerable<ExtraRow> Of(LocationForecast forecast, Step step, Extra extra) =>
        (extra, forecast.Outlook?.Peak) switch
        {
            (Extra.Samples, _) => from period in forecast.WithPaths().Paths ?? []
            from path in period.Values.Index()
            select new ExtraRow(
                "",
                period.Horizon,
                period.TargetEndDate,
                HubRow.Sample,
                Text.Exact(path.Index + 1),
                path.Item
            ),
            (_, { Size: { } size } peak) =>
            [
                .. Quantiles.Levels.Zip(size.Values, (level, value) =>
                    new ExtraRow(" peak", null, null, HubRow.Quantile, Text.Exact(level), value)
                ),
                .. peak.EveryDate(step)
                    .Select(date => new ExtraRow(
                        $" peak {step.Name()}",
                        null,
                        null,
                        HubRow.Pmf,
                        date.Date.Iso(),
                        date.Chance
                    )),
            ],
            _ => [],
        };
}
