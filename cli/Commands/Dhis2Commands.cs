using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Formats.Tables;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Dhis2;
using Bellwether.Pipeline.Queries;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Cli.Commands;

internal static class Dhis2Commands
{
    public static Command Create(Terminal terminal) =>
        new("dhis2", "Find data elements on a DHIS2 server, and write forecasts to it. `ingest --dhis2` reads from it.")
        {
            new Search(terminal),
            new Write(terminal),
        };

    private sealed class Search : StoreCommand
    {
        private readonly Func<string> _words;

        public Search(Terminal terminal)
            : base("search", "List the data elements that have some words in their name.", terminal) =>
            _words = Word("words", "Such as malaria.");

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            using var client = new Dhis2Client(Sources.Dhis2);
            Output.WriteTable(
                ["id", "name", "reported"],
                from element in await DataElement.SearchAsync(client, _words(), cancel)
                select new[] { element.Id, element.Name, element.PeriodType ?? "in no data set" }
            );
            return ExitCode.Done;
        }
    }

    private sealed class Write : StoreCommand
    {
        private readonly Func<RunQuery> _query;
        private readonly Func<string[]> _elements;
        private readonly Func<bool> _dryRun;

        public Write(Terminal terminal)
            : base("write", "Write the published forecast, its thresholds and its alerts as data values.", terminal)
        {
            var (dataset, target, model) = (
                DatasetWord(),
                TextOption("--target", "It may be left out if there is only one."),
                TextOption("--model", "Default: the best that has published.")
            );
            _query = () => new(dataset(), target(), model());
            _elements = RepeatedOption(
                "--element",
                "PART=ELEMENT. The parts are median, lower, upper, threshold and alert."
            );
            _dryRun = Flag("--dry-run", "Let the server check the values, and store none.");
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var elements = _elements().DefaultIfEmpty("").Select(PartOf).DistinctBy(each => each.Part).ToDictionary();
            if (elements.Values.Distinct().Count() < elements.Count)
            {
                throw BellwetherException.WrongCall("element", "Each part needs a data element of its own.");
            }

            using var client = new Dhis2Client(Sources.Dhis2);
            var written = await new Dhis2Writer(archives, client).WriteAsync(_query(), elements, _dryRun(), cancel);
            Output.WriteLine(
                $"{client.Api.Host} {(_dryRun() ? "would accept" : "accepted")} "
                    + $"{Text.Readable(written.Accepted)} of {Text.Count(written.Sent, "value")}."
            );
            Output.WriteIndented(written.Refusals.Select(refusal => $"Refused {refusal}"));
            return written.Refusals.Count == 0 ? ExitCode.Done : ExitCode.Failed;
        }

        private static (WrittenPart Part, string Element) PartOf(string pair) =>
            pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var part, [_, ..] element]
                ? (Text.ParseName<WrittenPart>(part, "part"), element)
                : throw BellwetherException.WrongCall(
                    "element",
                    "Give --element PART=ELEMENT, such as --element 'median=Malaria forecast'."
                );
    }
}
