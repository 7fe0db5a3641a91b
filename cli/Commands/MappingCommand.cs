using System.Text.Json;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Containers;

namespace Bellwether.Cli.Commands;

/// <summary>A command that can be told how to read a file: by flags, which override a saved mapping.</summary>
internal abstract class MappingCommand : StoreCommand
{
    private readonly List<Func<Mapping, Mapping>> _flags = [];
    private readonly Func<string?> _load;
    private readonly Func<string?> _save;

    protected MappingCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        _load = TextOption(
            "--mapping",
            "A saved mapping: JSON with any of the options below. The options override it."
        );
        _save = TextOption("--save-mapping", "Write how the first file was read to this file, for --mapping.");
        Part(TextOption("--signal", "The signal of a file that does not name its own."), (all, part) =>
            all with
            {
                Signal = part,
            }
        );
        Part(TextOption("--sheet", "The sheet of a workbook."), (all, part) => all with { Sheet = part });
        Part(TextOption("--encoding", "The encoding of text that is not Unicode, such as windows-1251."), (all, part) =>
            all with
            {
                Encoding = part,
            }
        );
        Part(TextOption("--separator", "comma, semicolon, tab or bar."), (all, part) => all with { Separator = part });
        Part(WholeOption("--header-line", "The line that holds the columns' names.", 1, 1_000_000), (all, part) =>
            all with
            {
                HeaderLine = part,
            }
        );
        Part(ChoiceOption<DecimalMark>("--decimal", "The decimal mark; the other marks thousands."), (all, part) =>
            all with
            {
                Decimal = part,
            }
        );
        Part(TextOption("--date-column", "The column of dates or weeks."), (all, part) =>
            all with
            {
                DateColumn = part,
            }
        );
        Part(ChoiceOption<DateOrder>("--date-order", "How to read 03/04/2025."), (all, part) =>
            all with
            {
                DateOrder = part,
            }
        );
        Part(ChoiceOption<WeekNumbers>("--weeks", "The calendar of numbered weeks."), (all, part) =>
            all with
            {
                Weeks = part,
            }
        );
        Part(
            ChoiceOption<WeekDates>("--week-dates", "Whether a weekly row's date starts its week or ends it."),
            (all, part) => all with { WeekDates = part }
        );
        Part(ChoiceOption<Step>("--step", "The step of a table whose dates do not show it."), (all, part) =>
            all with
            {
                Step = part,
            }
        );
        Part(Several("--location-column", "The column of locations. Several are joined."), (all, part) =>
            all with
            {
                LocationColumns = part,
            }
        );
        Part(TextOption("--location", "The location of a table that is all about one."), (all, part) =>
            all with
            {
                Location = part,
            }
        );
        Part(
            ChoiceOption<PlaceCodes>("--places", "Whether locations are US states and counties, or your own."),
            (all, part) => all with { Places = part }
        );
        Part(TextOption("--population-column", "The column of populations."), (all, part) =>
            all with
            {
                PopulationColumn = part,
            }
        );
        Part(
            WholeOption("--population", "The population of a table that is all about one location.", 1, int.MaxValue),
            (all, part) => all with { Population = part }
        );
        Part(
            ChoiceOption<ColumnsAre>("--columns", "What the columns of numbers are, where no column holds locations."),
            (all, part) => all with { Columns = part }
        );
        Part(Several("--value-column", "A column of values to read. Default: every column of numbers."), (all, part) =>
            all with
            {
                ValueColumns = part,
            }
        );
        Part(ChoiceOption<ValuesAre>("--values", "What the values are, if their headings do not say."), (all, part) =>
            all with
            {
                Values = part,
            }
        );
        Part(TextOption("--signal-column", "The column that names each row's signal."), (all, part) =>
            all with
            {
                SignalColumn = part,
            }
        );
        Part(Several("--where", "Read only the rows that have COLUMN=VALUE."), (all, part) =>
            all with
            {
                Where = part,
            }
        );
        Part(ChoiceOption<Duplicates>("--duplicates", "What to make of two values under one key."), (all, part) =>
            all with
            {
                Duplicates = part,
            }
        );

        Part(
            ChoiceOption<Absent>(
                "--absent",
                "What a period with no row means: not known, no cases, or counted in the next report."
            ),
            (all, part) => all with { Absent = part }
        );
        Part(
            TextOption("--group-column", "A column such as age, whose groups are each forecast beside their total."),
            (all, part) => all with { GroupColumn = part }
        );
        Part(
            TextOption("--release-column", "The column that says when each row was published, or none."),
            (all, part) => all with { ReleaseColumn = part }
        );
        Part(
            ChoiceOption<Revisions>(
                "--revisions",
                "Whether a later release holds a period's whole figure, or what was added."
            ),
            (all, part) => all with { Revisions = part }
        );
        Part(ChoiceOption<RowsAre>("--rows", "Whether the rows hold counts, or are each a case."), (all, part) =>
            all with
            {
                Rows = part,
            }
        );

        Part(
            WholeOption("--year", "The year of the first week or month, in a table that gives none.", 1900, 2199),
            (all, part) => all with { Year = part }
        );
        Part(Several("--skip-column", "A column of numbers that holds no values."), (all, part) =>
            all with
            {
                SkipColumns = part,
            }
        );
        Part(Several("--same-place", "NEW=OLD: a place in the file continues a stored one."), (all, part) =>
            all with
            {
                SamePlaces = part,
            }
        );
        Part(Several("--same-signal", "NEW=OLD: a signal in the file continues a stored one."), (all, part) =>
            all with
            {
                SameSignals = part,
            }
        );
        Part(Several("--new-place", "A place that is new, though its name is near a stored one."), (all, part) =>
            all with
            {
                NewPlaces = part,
            }
        );

        void Part<T>(Func<T> read, Func<Mapping, T, Mapping> set) =>
            _flags.Add(mapping => read() is { } given ? set(mapping, given) : mapping);

        Func<string[]?> Several(string flag, string help)
        {
            var read = RepeatedOption(flag, help);
            return () => read() is [_, ..] given ? given : null;
        }
    }

    protected Mapping ReadMapping()
    {
        var mapping = _flags.Aggregate(_load() is { } path ? Load(path) : Mapping.None, (all, flag) => flag(all));
        return mapping with
        {
            FormatVersion = Mapping.CurrentFormat,
            Signal = mapping.Signal is { } name ? Text.Hyphenated(name) : null,
        };
    }

    protected void SaveMapping(Mapping understood)
    {
        if (_save() is { } path)
        {
            File.WriteAllText(path, JsonSerializer.Serialize(understood, UserJson.Options) + "\n");
        }
    }

    private static Mapping Load(string path) =>
        UserJson.Read<Mapping>(path, UserFile.Text(path), "a mapping", Mapping.CurrentFormat);
}
