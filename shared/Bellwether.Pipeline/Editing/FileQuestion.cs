using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Languages;

namespace Bellwether.Pipeline.Editing;

/// <summary>One way to settle a question: the parameter to send the file with again.</summary>
internal sealed record FileAnswer(string Label, string Parameter, string Value);

/// <summary>What must be asked before a file can be read, for someone who knows no flags.</summary>
/// <param name="About">The cell, column or signal that raised it.</param>
/// <param name="Detail">The reader's own account, in English.</param>
internal sealed partial record FileQuestion(
    string Text,
    string? About,
    string Detail,
    IReadOnlyList<FileAnswer> Answers
)
{
    // A reader's question quotes what raised it.
    [GeneratedRegex(@"(?<=(^|\s)')[^']+(?='(\s|,|$))")]
    private static partial Regex Quoted { get; }

    /// <param name="fault">It has answers.</param>
    public static FileQuestion Of(BellwetherException fault, Language language) =>
        new(
            TextOf(fault.Answers[0][0], language),
            Quoted.Match(fault.Message) is { Success: true } quoted ? quoted.Value : null,
            fault.Message,
            [
                .. fault.Answers.Select(answer => new FileAnswer(
                    LabelOf(answer[0], answer.ElementAtOrDefault(1) ?? "", language),
                    answer[0][2..],
                    answer.ElementAtOrDefault(1) ?? "true"
                )),
            ]
        );

    private static string TextOf(string flag, Language language) =>
        flag switch
        {
            "--date-order" => language.Say("Does the day or the month come first in its dates?"),
            "--decimal" => language.Say("Which mark comes before the decimals?"),
            "--step" => language.Say("How long a period does each value cover?"),
            "--weeks" => language.Say("How are its weeks numbered?"),
            "--year" => language.Say("In which year does the table begin?"),
            "--absent" => language.Say("Some periods have no value. What does that mean?"),
            "--values" => language.Say("The values hardly ever fall. What are they?"),
            "--duplicates" => language.Say("Some rows repeat, with other values. Which counts?"),
            "--revisions" => language.Say("What does a later release give for a period?"),
            "--same-place" => language.Say(
                "A new place has nearly the name of one that is missing. Are they the same?"
            ),
            "--sheet" => language.Say("Which sheet holds the data?"),
            "--encoding" => language.Say("In which character set was it saved?"),
            "--date-column" => language.Say("Which column holds the dates to count by?"),
            "--release-column" => language.Say("Which column says when each row was reported?"),
            "--location-column" => language.Say("Which column holds the places?"),
            "--columns" => language.Say("What do its columns stand for?"),
            "--supersede" => language.Say(
                "It differs from a file that was stored on the same day, or it was retracted. Is it to stand?"
            ),
            "--force" => language.Say(
                "Its values are far out of scale with the stored ones. Check its unit and its decimal mark. "
                    + "Are they right?"
            ),
            _ => language.Say("Its rows are divided into groups. Which are wanted?"),
        };

    private static string LabelOf(string flag, string value, Language language) =>
        (flag, value) switch
        {
            ("--date-order", "day-first") => language.Say("The day first: 03/04 is 3 April"),
            ("--date-order", _) => language.Say("The month first: 03/04 is 4 March"),
            ("--decimal", "point") => language.Say("A point: 1.5 is one and a half"),
            ("--decimal", _) => language.Say("A comma: 1,5 is one and a half"),
            ("--step", "day") => language.Say("A day"),
            ("--step", "week") => language.Say("A week"),
            ("--step", _) => language.Say("A month"),
            ("--weeks", "mmwr") => language.Say("Epidemiological weeks, from Sunday to Saturday"),
            ("--weeks", "iso") => language.Say("ISO weeks, from Monday to Sunday"),
            ("--weeks", "first-sunday") => language.Say("From the year's first Sunday"),
            ("--weeks", _) => language.Say("From the year's first Monday"),
            ("--absent", "zero") => language.Say("There were no cases"),
            ("--absent", "covered") => language.Say("Their cases are in the next report"),
            ("--absent", _) => language.Say("They are not known"),
            ("--values", "cumulative") => language.Say("A running total"),
            ("--values", _) => language.Say("The new cases of each period"),
            ("--duplicates", "first") => language.Say("The first"),
            ("--duplicates", "last") => language.Say("The last"),
            ("--duplicates", "larger") => language.Say("The larger"),
            ("--duplicates", _) => language.Say("All of them, added up"),
            ("--revisions", "whole") => language.Say("The whole figure"),
            ("--revisions", _) => language.Say("Only what was added"),
            ("--same-place", _) => language.Say($"The same: {value}"),
            ("--new-place", _) => language.Say("It is a new place"),
            ("--release-column", "none") => language.Say("None of them"),
            ("--columns", "locations") => language.Say("Places"),
            ("--columns", _) => language.Say("Different things that are counted"),
            ("--group-column", _) => language.Say("All, each as a group of people"),
            ("--signal-column", _) => language.Say("All, each as a disease or a measure of its own"),
            ("--where", _) => language.Say($"Only {value}"),
            ("--supersede", _) => language.Say("Yes, this file is the right one"),
            ("--force", _) => language.Say("Yes, the values are right"),
            _ => value,
        };
}
