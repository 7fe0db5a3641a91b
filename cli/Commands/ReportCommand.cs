using System.Globalization;
using Bellwether.Cli.Printing;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Functions.Http;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Reports;

namespace Bellwether.Cli.Commands;

internal sealed class ReportCommand : StoreCommand
{
    private readonly Func<RunQuery> _query;
    private readonly Func<string> _out;
    private readonly Func<Telling> _telling;

    public ReportCommand(Terminal terminal)
        : base("report", "Write the bulletin of the published forecasts as one HTML file.", terminal)
    {
        var dataset = DatasetWord();
        _out = RequiredOption("--out", "The file to write. One that ends in .csv gets the table alone.");
        var target = TextOption("--target", "Default: every target that has a published forecast.");
        var model = TextOption("--model", "Default: the best that has published.");
        var step = StepOption();
        var date = DateOption("--reference-date", "That of an earlier published forecast. Default: the newest.");
        var language = TextOption(
            "--language",
            $"{string.Join(", ", Language.All.Select(each => each.Code))}. Default: en."
        );
        var horizon = WholeOption("--horizon", "The one whose forecast the table shows. Default: the last.", 0, 90);
        _telling = () => new(Language.Named(language()), horizon());
        _query = () => new(dataset(), target(), model(), step(), date());
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var report = await new Bulletins(archives, new Atlas(DashboardRoutes.Open)).OfAsync(
            _query(),
            _telling(),
            cancel
        );
        await using var text = new StringWriter(CultureInfo.InvariantCulture);
        if (_out().EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            BulletinCsv.Write(text, report.Bulletins, archives.Clock.Today());
        }
        else
        {
            await text.WriteAsync(ReportPage.Of(report, archives.Clock.Today()));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(_out()))!);
        await File.WriteAllTextAsync(_out(), text.ToString(), cancel);
        Output.WriteBriefing(report.Briefing);
        foreach (var bulletin in report.Bulletins)
        {
            Output.WriteLine(
                $"{bulletin.Language.Title(bulletin.Run.Target)}{(bulletin.Run.Simulated ? " (simulated data)" : "")}"
            );
            Output.WriteIndented(bulletin.Overview.Headline);
        }

        Output.WriteLine($"Written to {_out()}.");
        return ExitCode.Done;
    }
}
