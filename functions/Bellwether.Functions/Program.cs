using Bellwether.Core;
using Bellwether.Functions.Http;
using Bellwether.Functions.Logging;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Jobs;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Bellwether.Functions;

internal static class Program
{
    private static void Main(string[] args)
    {
        var builder = FunctionsApplication.CreateBuilder(args);
        builder.ConfigureFunctionsWebApplication();

        // A folder would be the wrong default here: the package is read-only, and instances do not share a disk.
        var store = builder.Configuration[Stores.Variable]
            ?? throw BellwetherException.WrongCall(
                "store",
                $"Set {Stores.Variable} to the storage account's address or a connection string."
            );
        builder.Services.AddBellwether(
            new Archives(Stores.Open(store, Setting), TimeProvider.System),
            SourceOptions.From(Setting),
            JobOptions.From(Setting),
            Editors.From(Setting)
        );
        if (Stores.OpenQueue(store, Setting) is { } queue)
        {
            builder.Services.AddSingleton<IJobQueue>(queue);
        }

        builder.Services.AddLogExport(Setting);
        builder.Build().Run();

        string? Setting(string name) => builder.Configuration[name];
    }
}
