using Bellwether.Core.Signals;
using Bellwether.Models.Seir.Dynamics;

namespace Bellwether.Models.Seir;

/// <summary>
/// A signal that the model forecasts, and how it is read from the compartments. All come from one run, so they agree
/// with each other.
/// </summary>
internal sealed record SeirOutput(string Signal, Observable Observable)
{
    public bool IsTotal => SignalNames.MeasureOf(Signal) == Measure.Total;

    /// <summary>A design's outputs, in the order of the quantile head's.</summary>
    public static IReadOnlyList<SeirOutput> Of(SeirDesign design) =>
        design.WeeklyTarget is { } target
            ? [new(target, Observable.Of(Channel.Admissions))]
            :
            [
                .. design
                    .Fitted.Select(Observable.Of)
                    .SelectMany(observable =>
                        SignalNames.FormsOf(observable.Signal).Select(signal => new SeirOutput(signal, observable))
                    ),
            ];

    /// <summary>
    /// The point forecast for a day: a census, a day's or week's count, or for a total its rise since day
    /// <paramref name="since"/>.
    /// </summary>
    public double Point(Projection projection, int location, int since, int day)
    {
        var from = IsTotal ? since : day - (projection.Inputs.Design.IsWeekly ? 7 : 1);
        return Math.Max(
            0,
            projection.Sum(Observable, location, day)
                - (Observable.IsTotal ? projection.Sum(Observable, location, from) : 0)
        );
    }
}
