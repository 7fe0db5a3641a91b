using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Describing;

/// <summary>
/// Names a signal after a user's heading, with a word added where the heading does not say what its values are.
/// </summary>
internal static partial class SignalNaming
{
    private const int Longest = 80;
    private const int LeastSteps = 8;
    private const double MostFalls = 0.1;

    /// <summary>The name of a table's signal if the table gives it none.</summary>
    public const string Unnamed = "value";

    public static string Of(Table table, string heading, bool hasPercentSigns)
    {
        var name = Text.Hyphenated(heading);
        if (name.Length is 0 or > Longest)
        {
            throw table.Error($"a signal's name must be 1 to {Longest} letters and digits, and '{name}' is not");
        }

        var values = table.Mapping.Values ?? (Cumulative().IsMatch(name) ? ValuesAre.Cumulative : null);
        var isIndex = SignalGuesser.NamesRatio(name);
        return values switch
        {
            ValuesAre.Cumulative => SignalNames.IsTotal(name)
                ? name
                : SignalNames.TotalOf(Without(Cumulative(), Without(Total(), name))),
            ValuesAre.Rate => isIndex ? name : $"{SignalNames.CountOf(name)}-rate",
            ValuesAre.New => SignalNames.CountOf(name),
            _ => !isIndex && (hasPercentSigns || heading.Contains('%')) ? $"{name}-percent" : name,
        };
    }

    /// <summary>
    /// Holds a name against the values. "Total cases" may be a running total or each week's sum; it is the first if it
    /// hardly ever falls. Any other name is taken at its word, with a remark if its values only rise.
    /// </summary>
    public static string Checked(Table table, string signal, IEnumerable<Series> series)
    {
        if (table.Mapping.Values is not null || SignalNames.IsTotal(signal) || SignalGuesser.NamesRatio(signal))
        {
            return signal;
        }

        var (steps, rises, falls) = (0, 0, 0);
        foreach (var known in series.Select(each => each.Known.Select(point => point.Value)))
        {
            foreach (var (before, after) in known.Zip(known.Skip(1)).Where(pair => pair.First != 0 || pair.Second != 0))
            {
                (steps, rises, falls) = (steps + 1, rises + (after > before ? 1 : 0), falls + (after < before ? 1 : 0));
            }
        }

        if (steps >= LeastSteps && Total().IsMatch(signal) && falls < MostFalls * rises)
        {
            table.Remarks.Say(
                $"{signal} hardly ever falls, so it is read as a running total (--values new changes that)"
            );
            return SignalNames.TotalOf(Without(Total(), signal));
        }

        if ((steps >= LeastSteps || Total().IsMatch(signal)) && falls < MostFalls / 2 * rises)
        {
            table.Remarks.Say(
                $"Check: {signal} is read as new counts, yet it hardly ever falls. If it is a running total, "
                    + "pass --values cumulative"
            );
        }

        return signal;
    }

    private static string Without(Regex word, string name) =>
        Text.Hyphenated(word.Replace(name, "")) is { Length: > 0 } rest ? rest : Unnamed;

    [GeneratedRegex(
        @"\b(cumulative|cum\b|cumul\b|running-total|to-date\b|kumulativ\w*|kumuliert\w*|acumulad[oa]s?|cumulée?s?)"
    )]
    private static partial Regex Cumulative();

    [GeneratedRegex(@"\btotal(?:(?:[eis]|es|en)\b)?")]
    private static partial Regex Total();
}
