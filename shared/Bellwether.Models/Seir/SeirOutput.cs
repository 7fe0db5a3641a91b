using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir;

/// <summary>
/// A signal that the model forecasts, and how it is read from the compartments. All come from one run, so they agree
/// with each other.
/// </summary>
internal sealed record SeirOutput(string Signal, Observable Observable, bool IsTotal = false)
{
    /// <summary>A design's outputs, in the order of the quantile head's.</summary>
    public static IReadOnlyList<SeirOutput> Of(SeirDesign design) =>
        design.WeeklyTarget is { } target
            ? [new(target, Observable.Of(design.WeeklyChannel))]
            : [.. design.Fitted.Select(Observable.Of).SelectMany(observable => FormsOf(design, observable))];

    private static SeirOutput[] FormsOf(SeirDesign design, Observable observable)
    {
        var signal = design.SignalOf(observable.Role)!;
        SeirOutput plain = new(signal.Name, observable);
        return signal.Total is { } total ? [new(total, observable, IsTotal: true), plain] : [plain];
    }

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
