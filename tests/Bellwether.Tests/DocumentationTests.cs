using System.Diagnostics;
using System.Text.RegularExpressions;
using Bellwether.Tests.Formats;

namespace Bellwether.Tests;

/// <summary>
/// Runs each page's <c>sh</c> blocks in a shell, in order, on the store that the demo leaves. Commands that need Azure
/// or the network are in <c>text</c> blocks. The README's set-up commands are run by <c>tests/package</c>.
/// </summary>
public class DocumentationTests(DemoServer demo)
{
    public static TheoryData<string> Pages { get; } = [.. AllPages().Where(page => CommandsOf(page).Count > 0)];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_command_on_a_page_succeeds(string page)
    {
        var python = TextOf(page).Contains("python3 train_model.py") ? PythonWithTorch() : "python3";
        Assert.SkipWhen(python is null, "No Python has PyTorch and onnx.");
        using var sandbox = new Sandbox(TimeProvider.System.Today().Iso());
        await demo.CopyStoreAsync(sandbox.PathOf("store"));
        await ProvideFilesAsync(sandbox, page);
        await using var served = await sandbox.ServeAsync();

        foreach (
            var command in CommandsOf(page).Select(command => command.Replace("http://127.0.0.1:7071", served.Address))
        )
        {
            if (command.Split(' ') is ["bellwether", "up", var file, .. var flags])
            {
                await using var up = await RunningUp.StartAsync(sandbox, [sandbox.PathOf(file), .. flags]);
                continue;
            }

            var script =
                $"bellwether() {{ dotnet '{AppContext.BaseDirectory}bellwether.dll' \"$@\"; }}; "
                + $"python3() {{ command {python} \"$@\"; }}; "
                + $"date() {{ command date -I -d \"{DemoServer.Today} $3\"; }}; "
                + $"curl() {{ command curl --silent --fail-with-body --noproxy '*' \"$@\"; }}; exec 2>&1; {command}";
            var start = new ProcessStartInfo("bash", ["-c", script])
            {
                WorkingDirectory = sandbox.Folder,
                RedirectStandardOutput = true,
            };
            sandbox.Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
            using var shell = Process.Start(start)!;
            var printed = await shell.StandardOutput.ReadToEndAsync(Cancel);
            await shell.WaitForExitAsync(Cancel);
            Assert.True(shell.ExitCode == 0, $"{command}\n{printed}");
        }
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading() =>
        Assert.All(
            AllPages()
                .SelectMany(
                    page => Regex.Matches(TextOf(page), @"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)"),
                    (page, link) => (Page: page, File: link.Groups[1].Value, Anchor: link.Groups[2].Value)
                ),
            link =>
            {
                var target = link.File == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page)!, link.File);
                var headings = Regex
                    .Matches(TextOf(target), "^#+ (.*)", RegexOptions.Multiline)
                    .Select(heading => Text.Hyphenated(heading.Groups[1].Value.Replace("'", "")));
                Assert.Contains(link.Anchor, headings.Append(""));
            }
        );

    // The system's comes second, since its packages are not seen by one that is earlier on the PATH.
    private static string? PythonWithTorch() => Array.Find(["python3", "/usr/bin/python3"], python =>
        {
            using var shell = Process.Start("bash", ["-c", $"{python} -c 'import torch, onnx' 2>/dev/null"]);
            shell.WaitForExit();
            return shell.ExitCode == 0;
        });

    private static IEnumerable<string> AllPages() =>
        Directory
            .EnumerateFiles(Path.Combine(Repository, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository, path))
            .Append("README.md")
            .Order();

    private static string TextOf(string page) => File.ReadAllText(Path.Combine(Repository, page));

    private static List<string> CommandsOf(string page) =>
        [
            .. Regex
                .Matches(TextOf(page).Replace("\\\n", ""), "```sh\n(.*?)```", RegexOptions.Singleline)
                .SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries))
                .Where(line =>
                    !line.StartsWith("dotnet ", StringComparison.Ordinal)
                    && !line.StartsWith("tests/run", StringComparison.Ordinal)
                ),
        ];

    // What the pages take the reader to have.
    private static async Task ProvideFilesAsync(Sandbox sandbox, string page)
    {
        var lastWeek = sandbox.Clock.Today().AddDays(-7).EndOfWeek(DayOfWeek.Saturday);
        var weeks = Enumerable
            .Range(0, 20)
            .Select(week => new[] { lastWeek.AddDays(-7 * week).Iso(), "Adams", $"{20 + week % 5}" });
        await File.WriteAllBytesAsync(
            sandbox.PathOf("pertussis.xlsx"),
            Saving.Ways["xlsx"]([
                ["Week ending", "County", "Cases"],
                .. weeks,
            ]),
            Cancel
        );
        foreach (var example in Directory.EnumerateFiles(Path.Combine(Repository, "docs", "tutorials")))
        {
            File.Copy(example, sandbox.PathOf(Path.GetFileName(example)));
        }

        sandbox.Write("report.csv", "Day,Town,Ill\n03/01/2026,Ely,12\n10/01/2026,Ely,11\n");
        if (Regex.Match(TextOf(page), "```yaml\n(team_name.*?)```", RegexOptions.Singleline) is { Success: true } team)
        {
            Directory.CreateDirectory(sandbox.PathOf("hub/hub-config"));
            sandbox.Write("hub/hub-config/tasks.json", SmallHub.Tasks("flu", lastWeek));
            sandbox.Write("team.yml", team.Groups[1].Value);
            await sandbox.IngestAsync(
                "respiratory",
                new SimulatedSeasons(seed: 1, states: 3, weeks: 30) { LastWeek = lastWeek }.Csv(releases: 2)
            );
        }
    }
}
