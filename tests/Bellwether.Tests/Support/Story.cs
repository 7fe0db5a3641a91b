using System.Globalization;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using MathNet.Numerics.Distributions;

namespace Bellwether.Tests.Support;

/// <summary>
/// Simulated districts of random sizes and seasons, in whose newest periods a test plants what it needs.
/// </summary>
internal sealed class Story
{
    public const string Target = "cases";

    public Story(int seed, Step step, int places = 8, int? periods = null, double? amplitude = null)
    {
        Random = new(seed);
        Step = step;
        var length = periods ?? (step == Step.Month ? 72 : 170);
        var (phase, swing) = (Random.NextDouble(), amplitude ?? 0.7 * Random.NextDouble());
        foreach (var place in Enumerable.Range(0, places))
        {
            var size = 30 + 270 * Random.NextDouble();
            Counts[$"District {(char)('A' + place)}"] =
            [
                .. from index in Enumerable.Range(0, length)
                let season = Math.Exp(swing * Math.Cos(Math.Tau * (index / step.Rules().PerYear + phase)))
                select Count(size * season),
            ];
        }
    }

    /// <summary>The last day of a week and of a month.</summary>
    public static DateOnly Newest { get; } = On("2026-01-31");

    public static DateOnly Today { get; } = Newest.AddDays(1);

    public Random Random { get; }

    public Step Step { get; }

    public Dictionary<string, double[]> Counts { get; } = [];

    public double Count(double mean) => Poisson.Sample(Random, mean * Math.Exp(0.08 * Random.NextNormal()));

    public string AnyPlace() => Counts.Keys.ElementAt(Random.Next(Counts.Count));

    /// <summary>Raises a place's newest count six to ten times. Returns what was usual.</summary>
    public double Jump(string place)
    {
        var usual = Counts[place][^3..].Average();
        Counts[place][^1] = Math.Round(usual * (6 + 4 * Random.NextDouble()));
        return usual;
    }

    public Snapshot Snapshot(string signal = Target, Dataset? dataset = null)
    {
        var series = Counts.ToDictionary(
            pair => pair.Key,
            pair => new Series(Step.Add(Newest, 1 - pair.Value.Length), Step, [.. pair.Value])
        );
        var release = new SeriesRelease(Sources.Table, new(Newest), signal, Step, series);
        return HistoryOf(dataset ?? new("test") { Profile = "none" }, [release])
            .AsOf(Step == Step.Day ? Newest : Today);
    }

    public Dictionary<string, LocationForecast> Forecast(string signal = Target) =>
        LoadedModel
            .Untrained("test", "prior", signal, Step)
            .Run(Snapshot(signal))
            .Forecasts.ToDictionary(forecast => forecast.Location.Value);

    /// <summary>Several stories of one step and size make a file with a column for each.</summary>
    public static string Csv(params (string Signal, Story Story)[] columns)
    {
        var first = columns[0].Story;
        var rows =
            from place in first.Counts
            from index in Enumerable.Range(0, place.Value.Length)
            let date = first.Step.Add(Newest, index + 1 - place.Value.Length)
            let values = columns.Select(column =>
                column.Story.Counts[place.Key][index].ToString(CultureInfo.InvariantCulture)
            )
            select $"{date.Iso()},{place.Key},{string.Join(',', values)}\n";
        return $"date,district,{string.Join(',', columns.Select(column => column.Signal))}\n{string.Concat(rows)}";
    }

    public string Csv() => Csv((Target, this));
}
