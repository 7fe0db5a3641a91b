using Bellwether.Formats.Profiles;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Training.Seir;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Bellwether.Tests.Models;

public class PropagationTests
{
    private static readonly double[] State = [9000, 300, 200, 100, 150, 100, 80, 40, 20, 10];

    [Fact]
    public void One_day_matches_the_equations_worked_out_separately()
    {
        var path = PathWith(
            [0.1, 0.3, 0.001, 0.2, 0.05, 0.04, 0.1, 0.05, 0.05, 0.05, 0.05, 0.04, 0.1, 0.01, 0.02, 0.03, 0.08],
            days: 2
        );

        Propagation.Advance(path, 0, Lanes.One * 10_000, Lanes.One);

        Assert.Equal(
            [8937.25, 303, 230, 100, 169.85, 107.9, 78.2, 37, 21.4, 15.4, 0.1, 10, 5],
            path.StateOn(1).ToArray().Select(slot => Math.Round(slot[0], 9))
        );
        Assert.Equal(7 / 3.0, path.Reproduction(0)[0], 1e-12);
    }

    [Fact]
    public void Within_the_bounds_nobody_is_lost_no_compartment_goes_negative_and_Re_is_the_spectral_radius()
    {
        var random = new Random(1);
        foreach (
            var bounds in new[]
            {
                RateBounds.Daily(Structure.Full),
                RateBounds.Daily(Structure.Plain),
                RateBounds.Weekly(UsRespiratory.Knowledge.CourseOf("flu"), Structure.Full),
            }.SelectMany(set => Enumerable.Repeat(set, 50))
        )
        {
            double[] rates = [.. bounds.Select(range => double.Lerp(range.Lower, range.Upper, random.NextDouble()))];
            var path = PathWith(rates, days: 200);
            for (var day = 0; day < 199; day++)
            {
                Propagation.Advance(path, day, Lanes.One * 10_000, Lanes.One);
                Assert.True(path.StateOn(day + 1).ToArray().Min(slot => slot[0]) > -1e-9);
            }

            Assert.Equal(10_000, path.StateOn(199)[..Compartments.Count].ToArray().Sum(slot => slot[0]), 1e-7);
            var infections = Matrix<double>.Build.DenseOfRowArrays(
                [0, Of(Rate.TransmissionUndocumented), Of(Rate.TransmissionDocumented)],
                [0, 0, 0],
                [0, 0, 0]
            );
            var transitions = Matrix<double>.Build.DenseOfRowArrays(
                [Of(Rate.Onset), 0, 0],
                [-Of(Rate.Onset), Of(Rate.Diagnosis) + Of(Rate.RecoveryUndocumented), 0],
                [0, -Of(Rate.Diagnosis), Of(Rate.RecoveryDocumented) + Of(Rate.DeathDocumented) + Of(Rate.Admission)]
            );
            Assert.Equal(
                (infections * transitions.Inverse()).Evd().EigenValues.Max(value => value.Magnitude),
                path.Reproduction(0)[0],
                1e-9
            );

            double Of(Rate rate) => rates[(int)rate];
        }
    }

    private static Trajectory PathWith(double[] rates, int days)
    {
        var path = new Trajectory(days);
        foreach (var (index, rate) in rates.Index())
        {
            path.RatesOf((Rate)index, days).Fill(Lanes.One * rate);
        }

        foreach (var (slot, people) in State.Index())
        {
            path[(Slot)slot, 0] = Lanes.One * people;
        }

        return path;
    }
}
