using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Storage.Releases;

namespace Bellwether.Cli;

/// <summary>
/// The serialiser compiles code for each type as it first meets it, which is a tenth of a short command. A spare core
/// does that while the first is still reading the command line.
/// </summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(PrepareSerialiser);
        }
    }

    private static void PrepareSerialiser()
    {
        Type[] inOrderOfNeed =
        [
            typeof(Dataset),
            typeof(LedgerLine),
            typeof(Signal),
            typeof(Place[]),
            typeof(Manifest),
            typeof(RunHeader),
            typeof(LocationForecast),
        ];
        Json.Options.MakeReadOnly(populateMissingResolver: true);
        Array.ForEach(inOrderOfNeed, type => Json.Options.GetTypeInfo(type));
    }
}
