using Bellwether.Core.Numerics;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats.Profiles;
using MathNet.Numerics.Distributions;

namespace Bellwether.Tests.Support;

/// <summary>
/// A simulated outbreak whose truth is known: a renewal process with a generation of 6 ± 3 days, whose cases are
/// reported late, and of whom some die. It runs on for a fortnight after its line list is cut.
/// </summary>
internal sealed class DrawnOutbreak
{
    public const int Days = 70;

    private readonly List<(int Onset, int Report, int? Death, string Place)> _cases = [];
    private readonly double[] _reproduction = new double[Days + 14];
    private readonly double[] _infectivity = new double[Days + 14];

    /// <param name="reproduction">R on each day, about which the true R wanders by some 6%.</param>
    /// <param name="start">Daily cases before the list begins.</param>
    public DrawnOutbreak(int seed, Func<int, double> reproduction, double start)
    {
        var random = new Random(seed);
        var (meanDelay, daysToDeath) = (2 + 5 * random.NextDouble(), 7 + 8 * random.NextDouble());
        DiedShare = 0.05 + 0.55 * random.NextDouble();
        var wander = 0.0;
        double[] weights = [.. Enumerable.Range(1, 24).Select(day => Gamma.PDF(4, 1 / 1.5, day))];
        for (var day = 0; day < Onsets.Length; day++)
        {
            _infectivity[day] =
                weights.Select((weight, back) => weight * (day > back ? Onsets[day - 1 - back] : start)).Sum()
                / weights.Sum();
            wander = 0.95 * wander + 0.02 * random.NextNormal();
            _reproduction[day] = reproduction(day) * Math.Exp(wander);
            Onsets[day] = Poisson.Sample(random, _reproduction[day] * _infectivity[day] + 1e-9);
            for (var i = 0; i < Onsets[day]; i++)
            {
                int? death =
                    random.NextDouble() < DiedShare
                        ? day + (int)Math.Round(Gamma.Sample(random, 3, 3 / daysToDeath))
                        : null;
                _cases.Add(
                    (
                        day,
                        day + (int)Gamma.Sample(random, 2, 2 / meanDelay),
                        death,
                        random.Next(2) == 0 ? "North" : "South"
                    )
                );
            }
        }
    }

    public static DateOnly Cut { get; } = On("2026-01-21");

    public double[] Onsets { get; } = new double[Days + 14];

    public double DiedShare { get; }

    public double NextFortnight => Onsets[Days..].Sum();

    /// <summary>Over the last seven days, weighed by their infectivity.</summary>
    public double LastReproduction =>
        Enumerable.Range(Days - 7, 7).Sum(day => _reproduction[day] * _infectivity[day])
        / _infectivity[(Days - 7)..Days].Sum();

    /// <summary>The list as it stood on the day of the cut.</summary>
    /// <param name="reportHeading">Null leaves that column out.</param>
    public string Csv(string? reportHeading = "date_of_sample") =>
        $"case_id,date_of_onset,district,outcome,date_of_outcome{(reportHeading is null ? "" : $",{reportHeading}")}\n"
        + string.Concat(
            from each in _cases.Index()
            let one = each.Item
            where one.Report < Days
            let outcome = one.Death < Days ? $"Died,{DateOf(one.Death!.Value)}" : "Alive,"
            select $"c{each.Index},{DateOf(one.Onset)},{one.Place},{outcome}{(reportHeading is null ? "" : $",{DateOf(one.Report)}")}\n"
        );

    public Snapshot Snapshot()
    {
        var known = new LocalKnowledge
        {
            Generations = new Dictionary<string, GenerationInterval> { ["cases"] = new(6, 3) },
        };
        var dataset = new Dataset("test") { Profile = "none", Knowledge = known };
        var file = ReadText(Csv(), options: new(dataset, Cut, new(Cut)));
        return History.Of(new(dataset, BuiltInProfiles.For(dataset), file.Signals), file.Releases).AsOf(Cut);
    }

    private static string DateOf(int day) => Cut.AddDays(day + 1 - Days).Iso();
}
