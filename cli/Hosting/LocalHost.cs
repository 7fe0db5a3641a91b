using System.Reflection;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Functions;
using Bellwether.Functions.Http;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Bellwether.Cli.Hosting;

/// <summary>
/// Runs the function app's own classes on Kestrel, by reading their trigger attributes as the Functions host would.
/// </summary>
internal sealed class LocalHost(WebApplication app) : IAsyncDisposable
{
    private const string RetrainVariable = "BELLWETHER_RETRAIN";

    public string Address => app.Urls.First();

    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    public static async Task<LocalHost> StartAsync(
        Archives archives,
        SourceOptions sources,
        Binding binding,
        Terminal terminal,
        CancellationToken cancel
    )
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(binding.Endpoint));
        builder
            .Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(0.7));
        builder
            .Services.AddRoutingCore()
            .AddBellwether(archives, sources, JobOptions.From(terminal.Environment), binding.Editors);
        foreach (var (method, trigger) in Triggered<TimerTriggerAttribute>())
        {
            AddTimer(method.DeclaringType!.Name, trigger.Schedule, (services, timer, token) =>
                (Task)method.Invoke(ActivatorUtilities.CreateInstance(services, method.DeclaringType), [timer, token])!
            );
        }

        // In Azure this is a job of its own, since the function app holds no trainer.
        if (terminal.Environment(RetrainVariable) != "false")
        {
            var retrainer = new Retrainer(archives, terminal with { Interactive = false });
            AddTimer("Retraining", Retrainer.Schedule, (_, _, token) => retrainer.RunAllAsync(null, token));
        }

        var app = builder.Build();
        app.UseStatusCodePages(status =>
            Problems
                .Of(
                    status.HttpContext.Response.StatusCode,
                    $"No route takes this request. They all begin with /{Call.Prefix}."
                )
                .ExecuteAsync(status.HttpContext)
        );
        foreach (var (method, trigger) in Triggered<HttpTriggerAttribute>())
        {
            var instance = ActivatorUtilities.CreateInstance(app.Services, method.DeclaringType!);
            app.MapMethods(trigger.Route!, trigger.Methods!.Select(verb => verb.ToUpperInvariant()), context =>
                InvokeAsync(context, instance, method, trigger, binding)
            );
        }

        try
        {
            await app.StartAsync(cancel);
        }
        catch (Exception fault) when (fault is IOException or System.Net.Sockets.SocketException)
        {
            await app.DisposeAsync();
            throw BellwetherException.BadData(
                $"Cannot listen on {binding.Endpoint}: {fault.GetBaseException().Message}. Choose another with --port."
            );
        }

        var host = new LocalHost(app);
        await terminal.Output.WriteLineAsync($"Listening on {host.Address}");
        await terminal.Output.WriteLineAsync($"Dashboard: {host.Address}/");
        if (binding.IsEditorKeyNew)
        {
            // A browser sends nothing after the #, so the key reaches no log.
            await terminal.Output.WriteLineAsync(
                $"Workbench: {host.Address}/?view=workbench#editor={binding.Editors.Key}"
            );
        }

        await terminal.Output.FlushAsync(cancel);
        return host;

        void AddTimer(string name, string schedule, Func<IServiceProvider, TimerInfo, CancellationToken, Task> work) =>
            builder.Services.AddSingleton<IHostedService>(services => new LocalTimer(
                name,
                schedule,
                (timer, token) => work(services, timer, token),
                archives.Clock,
                services.GetRequiredService<ILogger<LocalTimer>>()
            ));
    }

    public Task WaitAsync(CancellationToken cancel) => app.WaitForShutdownAsync(cancel);

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static IEnumerable<(MethodInfo Method, T Trigger)> Triggered<T>()
        where T : Attribute =>
        from type in typeof(Services).Assembly.GetTypes()
        from method in type.GetMethods()
        where method.IsDefined(typeof(FunctionAttribute))
        from trigger in method.GetParameters()[0].GetCustomAttributes<T>()
        select (method, trigger);

    private static async Task InvokeAsync(
        HttpContext context,
        object instance,
        MethodInfo method,
        HttpTriggerAttribute trigger,
        Binding binding
    )
    {
        if (binding.Admits(context.Request))
        {
            context.Items[ServiceRoutes.Trusted] = true;
        }
        else if (trigger.AuthLevel != AuthorizationLevel.Anonymous)
        {
            await Problems
                .Of(StatusCodes.Status401Unauthorized, "Send the key in the x-functions-key header.")
                .ExecuteAsync(context);
            return;
        }

        object?[] arguments =
        [
            context.Request,
            .. method.GetParameters().Skip(1).Select(parameter => context.Request.RouteValues[parameter.Name!]),
        ];
        await (await (Task<IResult>)method.Invoke(instance, arguments)!).ExecuteAsync(context);
    }
}
