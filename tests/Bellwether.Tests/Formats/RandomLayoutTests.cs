using System.Globalization;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using CsCheck;

namespace Bellwether.Tests.Formats;

public class RandomLayoutTests
{
    private static readonly string[] Places = ["Harbour", "Uplands", "São Jorge"];

    [Fact]
    public void Random_series_in_random_layouts_come_back_the_same_or_are_refused()
    {
        var (tried, read) = (0, 0);
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Enum<Step>())
            .Holds(cases: 600, (seed, step) =>
            {
                var random = new Random(seed);
                var (dates, counts) = Simulate(random, step);
                var layout = Layout.Draw(random);
                var csv = layout.Write(random, step, dates, counts);
                tried++;
                Snapshot snapshot;
                try
                {
                    snapshot = SnapshotOf(csv);
                }
                catch (BellwetherException)
                {
                    return;
                }

                var values = snapshot.Published(Assert.Single(snapshot.Catalog.WithoutTotals).Name, step);
                foreach (var (place, series) in Places.Zip(counts))
                {
                    foreach (var (period, count) in series.Index())
                    {
                        // What a table leaves unsaid may come back as unknown, but never as another number.
                        var value = values.GetValueOrDefault(place)?[dates[period]] ?? Missing;
                        var isUnsaid = (layout.OmitsZeros && count == 0) || (layout.IsTotal && period == 0);
                        Assert.True(
                            value == count || (isUnsaid && double.IsNaN(value)),
                            $"{place}, {dates[period].Iso()}: {value} for {count} in\n{csv}"
                        );
                    }
                }

                read++;
            });

        Assert.InRange(read, 0.8 * tried, tried);
    }

    private static (DateOnly[] Dates, int[][] Counts) Simulate(Random random, Step step)
    {
        var (first, periods) = (
            step.EndOf(On("2021-01-01").AddDays(random.Next(400)), DayOfWeek.Saturday),
            random.Next(15, 40)
        );
        var level = Math.Exp(7 * random.NextDouble());
        int Count() =>
            (int)
                Math.Max(
                    0,
                    Math.Round(level * Math.Exp(0.3 * random.NextNormal()) + Math.Sqrt(level) * random.NextNormal())
                );
        return (
            [.. Enumerable.Range(0, periods).Select(period => step.Add(first, period))],
            [.. Places.Select(_ => Enumerable.Range(0, periods).Select(_ => Count()).ToArray())]
        );
    }

    private sealed record Layout(
        int Shape,
        int DateForm,
        char Separator,
        bool OmitsZeros,
        bool IsTotal,
        bool HasAges,
        bool HasCountry,
        string PlaceHeading,
        string Heading
    )
    {
        public static Layout Draw(Random random)
        {
            var (shape, isTotal) = (random.Next(5), random.Next(4) == 0);
            string[] headings = isTotal
                ? ["cumulative cases", "total cases", "confirmed"]
                : ["cases", "Fälle", "new_cases", "total cases"];
            var isLong = shape >= 2;
            return new(
                shape,
                random.Next(3),
                ",;\t"[random.Next(3)],
                isLong && !isTotal && random.Next(3) == 0,
                isTotal && isLong,
                isLong && random.Next(3) == 0,
                random.Next(2) == 0,
                random.GetItems(["district", "location", "woreda"], 1)[0],
                random.GetItems(headings, 1)[0]
            );
        }

        public string Write(Random random, Step step, DateOnly[] dates, int[][] counts)
        {
            var dateHeading = step == Step.Week ? (DateForm == 2 ? "week_start" : "week_ending") : "date";
            string[] header;
            string[][] rows;
            if (Shape == 0)
            {
                header = [PlaceHeading, .. dates.Select(Dates.Iso)];
                rows =
                [
                    .. Places.Zip(counts, string[] (place, series) => [place, .. series.Select(count => $"{count}")]),
                ];
            }
            else if (Shape == 1)
            {
                header = [dateHeading, .. Places];
                rows =
                [
                    .. dates.Select(
                        string[] (date, period) =>
                            [Written(date, step), .. counts.Select(series => $"{series[period]}")]
                    ),
                ];
            }
            else
            {
                header = [dateHeading, PlaceHeading, Heading, "age_group", "country"];
                rows =
                [
                    .. from place in Places.Index()
                    from period in Enumerable.Range(0, dates.Length)
                    let value = IsTotal
                        ? 5000 + counts[place.Index].Take(period + 1).Sum()
                        : counts[place.Index][period]
                    from part in HasAges
                        ? [("All", value), ("0-17", value / 3), ("18+", value - value / 3)]
                        : new[] { ("All", value) }
                    where !OmitsZeros || part.Item2 > 0
                    select new[] { Written(dates[period], step), place.Item, $"{part.Item2}", part.Item1, "Freedonia" },
                ];
            }

            int[] columns = [.. Enumerable.Range(0, Shape >= 2 && !HasCountry ? 4 : header.Length)];
            random.Shuffle(Shape >= 2 ? columns : []);
            random.Shuffle(rows);
            return string.Join(
                '\n',
                rows.Prepend(header).Select(row => string.Join(Separator, columns.Select(column => row[column])))
            );
        }

        private string Written(DateOnly date, Step step) =>
            (DateForm, step) switch
            {
                (0, _) => date.Iso(),
                (1, _) => $"{date.Day}.{date.Month}.{date.Year}",
                (_, Step.Month) => date.ToString("MMMM yyyy", CultureInfo.InvariantCulture),
                (_, Step.Week) => date.AddDays(-6).Iso(),
                _ => date.ToString("MMM d yyyy", CultureInfo.InvariantCulture),
            };
    }
}
