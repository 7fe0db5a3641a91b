using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Training.Seir;

namespace Bellwether.Tests.Training;

public class SeirGradientTests
{
    // Each case turns on another branch: partial forcing, the paper's loss, the county and plain variants, and weekly
    // admissions.
    [Theory]
    [InlineData("day", "forcing=1")]
    [InlineData("day", "forcing=0.6")]
    [InlineData("day", "loss=squared")]
    [InlineData("day", "compartments=county")]
    [InlineData("day", "compartments=plain")]
    [InlineData("week", "forcing=0.7")]
    public void The_adjoint_agrees_with_finite_differences(string step, string setting)
    {
        var (settings, inputs, origins, _) =
            step == "day"
                ? SeirProblem.From(
                    new(
                        WithEverySeries(),
                        "deaths",
                        Step.Day,
                        new(Set(setting, "weight-recovered=0.1")),
                        0,
                        null,
                        Cancel
                    )
                )
                : SeirProblem.From(
                    new(Outbreaks.WeeklySnapshot, "flu-admissions", Step.Week, new(Set(setting)), 0, null, Cancel)
                );
        var (encoders, random) = (new Encoders(inputs.Design), new Random(1));
        var parameters = encoders.Parameters;
        for (var i = 0; i < parameters.Length; i++)
        {
            parameters[i] += 0.03 * random.NextNormal();
        }

        // One location's R_e is pushed past 5, so that its penalty has a gradient to check.
        parameters[encoders.SharedCount + (int)Rate.TransmissionDocumented * Grid.Width] += step == "day" ? 3 : 0;
        var objective = new Objective(inputs, settings, encoders, origins);
        Window[] windows =
        [
            inputs.Design.WindowAt(origins[^8], inputs.Design.Horizon),
            inputs.Design.WindowAt(origins[^20], inputs.Design.Horizon),
        ];
        objective.Differentiate(windows, inputs.Newest);
        var gradient = objective.Gradient.ToArray();

        Assert.True(gradient.Count(slope => slope != 0) > 60);
        for (var i = 0; i < parameters.Length; i++)
        {
            Assert.True(
                Math.Abs(Slope(i) - gradient[i]) <= 1e-4 * Math.Abs(gradient[i]) + 1e-8 * gradient.Max(Math.Abs),
                $"Parameter {i}: {gradient[i]} against {Slope(i)}."
            );
        }

        double Slope(int i)
        {
            const double Nudge = 1e-6;
            var kept = parameters[i];
            parameters[i] = kept + Nudge;
            var above = objective.Differentiate(windows, inputs.Newest);
            parameters[i] = kept - Nudge;
            var below = objective.Differentiate(windows, inputs.Newest);
            parameters[i] = kept;
            return (above - below) / (2 * Nudge);
        }
    }

    [Fact]
    public void The_quantile_heads_gradient_agrees_with_finite_differences()
    {
        var (head, random) = (new QuantileHead(1), new Random(1));
        var example = new HeadExample(
            [.. Enumerable.Range(0, HeadInputs.Features).Select(_ => random.NextSingle())],
            Point: 20,
            Truth: 27
        );
        var gradient = new float[head.WeightsOf(0).Length];
        head.Differentiate(0, example, gradient);

        for (var i = 0; i < gradient.Length; i += 5)
        {
            head.WeightsOf(0)[i] += 0.002f;
            var above = head.Differentiate(0, example, new float[gradient.Length]);
            head.WeightsOf(0)[i] -= 0.004f;
            var below = head.Differentiate(0, example, new float[gradient.Length]);
            head.WeightsOf(0)[i] += 0.002f;
            AssertClose((above - below) / 0.004, gradient[i], 0.02, floor: 1e-3);
        }
    }

    /// <summary>
    /// The simulated outbreak, with intensive care, ventilators and recoveries made from its other series for every
    /// second region.
    /// </summary>
    internal static Snapshot WithEverySeries()
    {
        return HistoryOf([
                .. Outbreaks.DailyHistory.Releases,
                Part("hospitalized", "in-icu", 0.3),
                Part("hospitalized", "ventilated", 0.1),
                Part("cumulative-cases", "cumulative-recovered", 0.3),
            ])
            .AsOf(Outbreaks.Daily.End);

        static SeriesRelease Part(string whole, string signal, double share) =>
            new(
                Sources.Table,
                new(Outbreaks.Daily.End),
                signal,
                Step.Day,
                Outbreaks
                    .DailySnapshot.Published(whole, Step.Day)
                    .Where((_, i) => i % 2 == 0)
                    .ToDictionary(pair => pair.Key, pair => pair.Value.Map((_, value) => share * value))
            );
    }
}
