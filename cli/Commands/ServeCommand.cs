using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Functions.Http;
using Bellwether.Pipeline;

namespace Bellwether.Cli.Commands;

internal sealed class ServeCommand : StoreCommand
{
    private readonly Func<Binding> _binding;

    public ServeCommand(Terminal terminal)
        : base("serve", "Serve the HTTP routes, refresh every night and retrain every week.", terminal) =>
        _binding = BindingOptions();

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        await using var host = await LocalHost.StartAsync(
            archives,
            Sources,
            _binding().With(Editors.From(Terminal.Environment), makesKey: false),
            Terminal,
            cancel
        );
        await host.WaitAsync(cancel);
        return ExitCode.Done;
    }
}
