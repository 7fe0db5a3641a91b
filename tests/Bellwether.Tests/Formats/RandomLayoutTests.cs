using System.Globalization;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using CsCheck;

namespace Bellwether.Tests.Formats;

public class RandomLayoutTests
{
    private static readonly string[] Places = ["Harbour", "Uplands", "São Jorge"];

    [Fact]
    public void Random_series_in_random_layouts_come_back_the_same_or_bring_a_question()
    {
        var (tried, read) = (0, 0);
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Enum<Step>())
            .Holds(cases: 600, (seed, step) =>
            {
                var random = new Random(seed);
                var (dates, counts) = Simulate(random, step);
                var layout = Layout.Draw(random);
                var spoilt = Enumerable
                    .Range(0, random.Next(3))
                    .Select(_ => (Place: random.Next(Places.Length), Period: random.Next(dates.Length)))
                    .ToHashSet();
                var csv = layout.Write(random, step, dates, counts, spoilt);
                tried++;
                Snapshot snapshot;
                try
                {
                    snapshot = SnapshotOf(csv);
                }
                catch (BellwetherException fault) when (fault.Answers.Count > 0)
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
                        var isUnsaid =
                            (layout.OmitsZeros && count == 0)
                            || (layout.IsTotal && (period == 0 || spoilt.Contains((Places.IndexOf(place), period - 1))))
                            || spoilt.Contains((Places.IndexOf(place), period));
                        Assert.True(
                            value == count || (isUnsaid && double.IsNaN(value)),
                            $"{place}, {dates[period].Iso()}: {value} for {count} in\n{csv}"
                        );
                    }
                }

                read++;
            });

        Assert.InRange(read, 0.7 * tried, tried);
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
        private static readonly string[] Spoilers = ["pending", "1o4", "see note 2", "?"];

        private string? DateHeading { get; init; }

        private static string Nonsense(Random random) =>
            random.GetString("bdgklmnprsz", 1) + random.GetString("aeiou", 1) + random.GetString("bgklmnrz", 3) + "ix";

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
                random.GetItems(["district", "location", "woreda", "район", Nonsense(random)], 1)[0],
                random.GetItems([.. headings, "przypadki", "症例", Nonsense(random)], 1)[0]
            )
            {
                DateHeading = random.GetItems([null, null, "tarehe", "дата", Nonsense(random)], 1)[0],
            };
        }

        public string Write(Random random, Step step, DateOnly[] dates, int[][] counts, HashSet<(int, int)> spoilt)
        {
            var dateHeading = DateHeading
                ?? (step == Step.Week ? (DateForm == 2 ? "week_start" : "week_ending") : "date");
            string Cell(int place, int period, int value) =>
                spoilt.Contains((place, period)) ? Spoilers[random.Next(Spoilers.Length)]
                : random.Next(40) == 0 ? $"{value} (r)"
                : $"{value}";
            string[] header;
            string[][] rows;
            if (Shape == 0)
            {
                header = [PlaceHeading, .. dates.Select(Dates.Iso)];
                rows =
                [
                    .. Places.Select(
                        string[] (place, i) => [place, .. counts[i].Select((count, period) => Cell(i, period, count))]
                    ),
                ];
            }
            else if (Shape == 1)
            {
                header = [dateHeading, .. Places];
                rows =
                [
                    .. dates.Select(
                        string[] (date, period) =>
                            [
                                Written(date, step),
                                .. counts.Select((series, place) => Cell(place, period, series[period])),
                            ]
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
                    select new[]
                    {
                        Written(dates[period], step),
                        place.Item,
                        Cell(place.Index, period, part.Item2),
                        part.Item1,
                        "Freedonia",
                    },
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
