using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Inputs;

/// <summary>
/// One block's covariates over a window and the lags before it, as the encoders see them from the window's origin.
/// </summary>
internal sealed class CovariateWindow(int covariates, int capacity)
{
    private readonly Lanes[] _values = new Lanes[covariates * (capacity + SeirDesign.LongestLag)];

    public int Days { get; private set; }

    /// <summary>A covariate on each day of the window, read <paramref name="lag"/> days back.</summary>
    public Span<Lanes> Lagged(int covariate, int lag) => Whole(covariate).Slice(SeirDesign.LongestLag - lag, Days);

    /// <param name="outlook">
    /// Forecasts of the external covariates. Null gives their recorded values, which only a gradient step may use: it
    /// learns how rates answer to them.
    /// </param>
    public void Fill(SeirInputs inputs, int block, Window window, CovariateOutlook? outlook)
    {
        Days = window.Days;
        for (var index = 0; index < covariates; index++)
        {
            var covariate = inputs.Design.Covariates[index];
            var row = Whole(index);
            inputs.Covariates.Row(block, index).Slice(window.Start - SeirDesign.LongestLag, row.Length).CopyTo(row);
            if (covariate.Kind == CovariateKind.External)
            {
                outlook?.CopyTo(block, index, row);
            }

            for (
                var day = SeirDesign.LongestLag + window.Forced + 1;
                covariate.Kind == CovariateKind.Own && day < row.Length;
                day++
            )
            {
                row[day] = row[day - 1] * covariate.Fade;
            }
        }
    }

    private Span<Lanes> Whole(int covariate) =>
        _values.AsSpan(covariate * (capacity + SeirDesign.LongestLag), Days + SeirDesign.LongestLag);
}
