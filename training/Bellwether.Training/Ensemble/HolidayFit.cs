using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Panels;
using Bellwether.Models.Seasonal;
using Bellwether.Training.Seasonal;

namespace Bellwether.Training.Ensemble;

/// <summary>
/// Finds which moving holidays show in a weekly signal, and by how much. It is a regression of the shared course on
/// the weeks that hold each, after both have been turned into independent one-step errors. Each effect is either
/// nothing or normal (a spike and a slab), and they are fitted in turn (Carbonetto and Stephens, 2012).
/// </summary>
internal static class HolidayFit
{
    private const int Passes = 8;

    // Before the data: one holiday in five counts, and mostly lowers a week's reports by about a tenth.
    private const double PriorChance = 0.2;
    private const double PriorMean = -0.1;
    private const double PriorVariance = 0.15 * 0.15;

    // Explanations name what is kept, so chance alone must seldom keep one.
    private const double ChanceToKeep = 0.9;

    // Errors are Student's t, so that one lost week does not make a holiday.
    private const double Freedom = 8;

    /// <summary>Null where none shows.</summary>
    public static HolidayEffects? To(Panel panel)
    {
        if (!panel.HasLastYear)
        {
            return null;
        }

        var length = panel.Shared.Logs.Length;
        var covariance = new CovarianceFit(Step.Week, repeats: true).To([panel.Shared.Logs]);
        var predictor = new LinearPredictor(covariance.AtLags(Step.Week, length, repeats: true));
        var residuals = Whitened(panel.Shared.Logs);
        var columns = MovingHoliday.All.Select(day => Whitened(HolidayEffects.WeeksOf(day, panel, length))).ToList();
        var effects = new Effect[columns.Count];
        for (var pass = 0; pass < Passes; pass++)
        {
            var precisions = PrecisionsOf(residuals);
            foreach (var (i, column) in columns.Index())
            {
                TensorPrimitives.MultiplyAdd(column, effects[i].Expected, residuals, residuals);
                effects[i] = Effect.Of(column, residuals, precisions);
                TensorPrimitives.MultiplyAdd(column, -effects[i].Expected, residuals, residuals);
            }
        }

        var kept = MovingHoliday
            .All.Zip(effects, (holiday, effect) => (holiday.Name, Effect: effect))
            .Where(each => each.Effect.Chance >= ChanceToKeep)
            .ToDictionary(each => each.Name, each => Math.Round(each.Effect.Expected, 4));
        return kept.Count > 0 ? new(kept, covariance) : null;

        double[] Whitened(double[] series) =>
            [.. predictor.Errors(series).Select(each => each.Error / Math.Sqrt(each.Variance))];
    }

    // (ν + 1) / (ν·s² + r²). The scale s comes from the median size, with a floor for a series that seldom moves.
    private static double[] PrecisionsOf(double[] residuals)
    {
        const double MedianOfNormal = 0.6745;
        const double LeastScale = 0.5;
        var scale = Math.Max(LeastScale, Sample.Median(residuals.Select(Math.Abs)) / MedianOfNormal);
        return Array.ConvertAll(residuals, each => (Freedom + 1) / (Freedom * scale * scale + each * each));
    }

    /// <param name="Chance">That the holiday counts at all.</param>
    /// <param name="Size">Its effect, if it does.</param>
    private readonly record struct Effect(double Chance, double Size)
    {
        public double Expected => Chance * Size;

        public static Effect Of(double[] column, double[] residuals, double[] precisions)
        {
            double[] weighted = [.. column.Zip(precisions, (value, precision) => value * precision)];
            var variance = 1 / (TensorPrimitives.Dot<double>(weighted, column) + 1 / PriorVariance);
            var size = variance * (TensorPrimitives.Dot<double>(weighted, residuals) + PriorMean / PriorVariance);

            // The Bayes factor is the prior's density at zero over the posterior's.
            var logFactor =
                (Math.Log(variance / PriorVariance) + size * size / variance - PriorMean * PriorMean / PriorVariance)
                / 2;
            var oddsAgainst = (1 - PriorChance) / PriorChance * Math.Exp(-logFactor);
            return new(1 / (1 + oddsAgainst), size);
        }
    }
}
