using Bellwether.Functions.Http;
using Bellwether.Functions.Queues;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Jobs;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Reports;
using Bellwether.Pipeline.Scoring;
using Microsoft.Extensions.DependencyInjection;

namespace Bellwether.Functions;

internal static class Services
{
    /// <summary>What the function classes need, in the Functions worker and in <c>bellwether serve</c> alike.</summary>
    public static IServiceCollection AddBellwether(
        this IServiceCollection services,
        Archives archives,
        SourceOptions sources,
        JobOptions jobs,
        Editors editors
    ) =>
        services
            .AddSingleton(archives)
            .AddSingleton(sources)
            .AddSingleton<Fetcher>()
            .AddSingleton<Forecaster>()
            .AddSingleton(jobs)
            .AddSingleton(editors)
            .AddSingleton<Backlog>()
            .AddSingleton(new Atlas(DashboardRoutes.Open))
            .AddSingleton<JobRunner>()
            .AddSingleton<RunSlots>()
            .AddSingleton<CostlyWork>()
            .AddSingleton<Bulletins>()
            .AddSingleton<ModelLifeCycle>()
            .AddSingleton<DataQueries>()
            .AddSingleton<ScoreKeeper>()
            .AddSingleton<RunQueries>();
}
