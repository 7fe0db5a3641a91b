using Azure.Monitor.OpenTelemetry.Exporter;
using Bellwether.Storage.Backends;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;

namespace Bellwether.Functions.Logging;

/// <summary>Sends logs and traces to the operator's own Application Insights, and only where one is named.</summary>
internal static class LogExport
{
    public static void AddLogExport(this IServiceCollection services, Func<string, string?> setting)
    {
        if (string.IsNullOrEmpty(setting("APPLICATIONINSIGHTS_CONNECTION_STRING")))
        {
            return;
        }

        // The exporter's reports on itself have no switch but these. The first goes to Microsoft, and probes a metadata
        // address.
        Environment.SetEnvironmentVariable("APPLICATIONINSIGHTS_STATSBEAT_DISABLED", "true");
        Environment.SetEnvironmentVariable("APPLICATIONINSIGHTS_SDKSTATS_DISABLED", "true");

        // The Functions host decides by the same setting whether to sign in.
        var signsIn = !string.IsNullOrEmpty(setting("APPLICATIONINSIGHTS_AUTHENTICATION_STRING"));
        services
            .AddOpenTelemetry()
            .UseFunctionsWorkerDefaults()
            .UseAzureMonitorExporter(options =>
            {
                // Traces are sampled, and by default a dropped trace takes its log lines with it. Alerts read those.
                options.EnableTraceBasedLogsSampler = false;
                options.EnableLiveMetrics = false;
                options.Credential = signsIn ? Stores.CredentialFrom(setting) : null;
            });
    }
}
