using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Inputs;

/// <summary>
/// The external covariates' forecasts from one origin. Each starts from its own last report, so a late one is first
/// brought up to date.
/// </summary>
internal sealed class CovariateOutlook
{
    /// <summary>The width of a row of the trees' input.</summary>
    public const int Features = 20;

    /// <summary>The days before its last report that a row reads.</summary>
    public const int Memory = 21;

    // A covariate that is later than this has been carried forward to here.
    private const int LongestDelay = 14;
    private static readonly int[] Spans = [3, 5, 7, 14, 21];

    private readonly Grid _values;
    private readonly int _first;

    /// <param name="changesOf">Runs one covariate's trees on rows made by <see cref="Describe"/>.</param>
    public CovariateOutlook(SeirInputs inputs, Window window, Func<int, float[], float[]> changesOf)
    {
        _first = window.Origin - LongestDelay;
        _values = new(inputs.Locations.Count, inputs.Design.Covariates.Count, window.End - _first + 1);
        foreach (
            var (index, covariate) in inputs
                .Design.Covariates.Index()
                .Where(pair => pair.Item.Kind == CovariateKind.External)
        )
        {
            var last = Math.Clamp(inputs.LastKnown[index], _first, window.Origin);
            var leads = window.End - last;
            var rows = new float[inputs.Locations.Count * leads * Features];
            for (var row = 0; row < inputs.Locations.Count * leads; row++)
            {
                Describe(inputs, row / leads, index, last, row % leads + 1, rows.AsSpan(row * Features, Features));
            }

            var changes = changesOf(index, rows);
            for (var location = 0; location < inputs.Locations.Count; location++)
            {
                for (var day = _first; day <= window.End; day++)
                {
                    var known = inputs.Covariates[location, index, Math.Min(day, last)];
                    _values[location, index, day - _first] =
                        day <= last ? known : Possible(covariate, known + changes[location * leads + day - last - 1]);
                }
            }
        }
    }

    /// <summary>
    /// The trees' input for the change in a covariate <paramref name="lead"/> days after <paramref name="day"/>: the
    /// lead, the value, then as differences from it the six days before, two weeks before, the latest day of the
    /// target's weekday, and the means and maxima over five spans.
    /// </summary>
    public static void Describe(SeirInputs inputs, int location, int covariate, int day, int lead, Span<float> row)
    {
        var (now, column) = (inputs.Covariates[location, covariate, day], 0);
        row[column++] = lead;
        row[column++] = (float)now;
        foreach (var back in (ReadOnlySpan<int>)[1, 2, 3, 4, 5, 6, 13, (7 - lead % 7) % 7])
        {
            row[column++] = (float)(inputs.Covariates[location, covariate, day - back] - now);
        }

        var (sum, max, days) = (0.0, double.MinValue, 0);
        foreach (var span in Spans)
        {
            for (; days < span; days++)
            {
                var difference = inputs.Covariates[location, covariate, day - days] - now;
                (sum, max) = (sum + difference, Math.Max(max, difference));
            }

            row[column++] = (float)(sum / span);
            row[column++] = (float)max;
        }
    }

    /// <summary>Overwrites the end of a row of covariate values, which runs to the end of the window.</summary>
    public void CopyTo(int block, int covariate, Span<Lanes> row) =>
        _values.Row(block, covariate).CopyTo(row[^_values.Days..]);

    private static double Possible(Covariate covariate, double standardised)
    {
        var value = covariate.Scale.Clamp(covariate.Scale.Restore(standardised));
        return covariate.Scale.Standardise(covariate.Levels?.MinBy(level => Math.Abs(level - value)) ?? value);
    }
}
