using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Cli.Printing;

/// <summary>Signals as people read them.</summary>
internal static class SignalPrinter
{
    private const int PeriodsShown = 5;
    private const int LocationsShown = 60;

    public static void WriteSignals(this TextWriter output, IEnumerable<Signal> signals) =>
        output.WriteTable(
            ["signal", "measure", "role", "disease", "unit", "ceiling", "absent", "topic"],
            signals.Select(CellsOf)
        );

    /// <summary>Each signal's description, and its last values in each location.</summary>
    public static void WriteLastValues(this TextWriter output, Snapshot snapshot)
    {
        output.WriteLine();
        output.WriteSignals(snapshot.Catalog.Published);
        foreach (var signal in snapshot.Signals)
        {
            var step = snapshot.StepsOf(signal)[0];
            var places = snapshot.Published(signal, step);
            if (places.Values.Max(series => series.Newest) is not { } newest)
            {
                continue;
            }

            var dates = Enumerable
                .Range(1 - PeriodsShown, PeriodsShown)
                .Select(ahead => step.Add(newest, ahead))
                .ToList();
            var rows = places
                .Take(LocationsShown)
                .Select(
                    string[] (place) =>
                        [
                            place.Key,
                            .. dates.Select(date =>
                                double.IsNaN(place.Value[date]) ? "" : Text.Exact(place.Value[date])
                            ),
                        ]
                );
            output.WriteLine();
            output.WriteTable([signal, .. dates.Select(Dates.Iso)], rows);
            output.WriteIndented(
                places.Count > LocationsShown
                    ? [$"and {Text.Count(places.Count - LocationsShown, "more location")}"]
                    : []
            );
        }
    }

    private static string[] CellsOf(Signal signal) =>
        [
            signal.Name,
            signal.Measure.Name(),
            signal.Role.Name(),
            signal.Disease ?? "",
            signal.Unit ?? "",
            signal.Ceiling is { } ceiling ? Text.Readable(ceiling) : "",
            signal.Absent.Name(),
            signal.Topic ?? "",
        ];
}
