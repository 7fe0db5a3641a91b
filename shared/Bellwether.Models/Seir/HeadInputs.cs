using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir;

/// <summary>
/// What the quantile head is told about a point forecast: its size and lead, and how far a forecast made two weeks
/// earlier missed each of cases, deaths, admissions and patients, with a flag where one was not reported.
/// </summary>
internal sealed class HeadInputs(SeirInputs inputs, ISeirGraphs graphs, int origin)
{
    public const int Features = 12;

    private const int DaysBack = 14;
    private static readonly Channel[] Checked =
    [
        Channel.Cases,
        Channel.Deaths,
        Channel.Admissions,
        Channel.Hospitalized,
    ];

    private readonly Projection _earlier = new(inputs, graphs, inputs.Design.WindowAt(origin - DaysBack, DaysBack));

    public float[] Row(int location, double point, int lead)
    {
        var row = new float[Features];
        var size = Math.Log(point + 0.02) / 3 - 1;
        (row[0], row[1], row[2], row[3]) = (1, (float)size, (float)Math.Min(0, size), (float)Math.Log(lead / 10.0));
        for (var i = 0; i < Checked.Length; i++)
        {
            var miss = Miss(Observable.Of(Checked[i]), location);
            (row[4 + 2 * i], row[5 + 2 * i]) = double.IsNaN(miss) ? (0, 1) : ((float)Math.Min(2, miss), 0f);
        }

        return row;
    }

    private double Miss(Observable observable, int location)
    {
        var (reported, predicted) = (
            inputs.Observed[location, (int)observable.Channel, origin],
            _earlier.Sum(observable, location, origin)
        );
        if (observable.IsTotal)
        {
            var since = origin - (inputs.Design.IsWeekly ? 7 : DaysBack);
            reported -= inputs.Design.IsWeekly ? 0 : inputs.Observed[location, (int)observable.Channel, since];
            predicted -= _earlier.Sum(observable, location, since);
        }

        return Math.Abs(Math.Log((Math.Max(0, reported) + 2) / (Math.Max(0, predicted) + 2)));
    }
}
