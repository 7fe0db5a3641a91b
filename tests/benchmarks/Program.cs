using Bellwether.Benchmarks;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline;
using Bellwether.Storage;

switch (args)
{
    case ["seir-step", var store, var dataset, var asOf, var config, var folder]:
        using (var depot = new Depot(Stores.Open(store, _ => null), TimeProvider.System))
        {
            var settings = File.ReadLines(config).Where(line => !line.StartsWith('#')).Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
            SeirStep.Run(await depot.SnapshotAsync(dataset, Dates.Parse(asOf, "as-of"), CancellationToken.None), settings, folder);
        }

        return 0;
    case ["seir-scaling"]:
        SeirScaling.Run();
        return 0;
    default:
        Console.Error.WriteLine("This program is driven by tests/benchmarks/run.");
        return 2;
}
