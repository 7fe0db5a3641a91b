using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Bellwether.Benchmarks;

/// <summary>The peer for serving: Kestrel sending fixed bytes from memory.</summary>
internal static class StaticServer
{
    public static Task RunAsync(byte[] answer, int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        var app = builder.Build();
        app.Run(context => context.Response.Body.WriteAsync(answer).AsTask());
        return app.RunAsync();
    }
}
