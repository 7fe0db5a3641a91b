using System.Globalization;
using System.Net;
using Bellwether.Core;

namespace Bellwether.Pipeline.Reports;

/// <summary>
/// Markup. Whatever is put into its holes is escaped, unless it is markup itself, so a user's text stays text.
/// </summary>
internal sealed class Html
{
    private readonly string _text;

    private Html(string text) => _text = text;

    public static Html Empty { get; } = new("");

    public static Html Of(FormattableString markup) =>
        new(string.Format(CultureInfo.InvariantCulture, markup.Format, [.. markup.GetArguments().Select(Escaped)]));

    /// <summary>For a file of the project's own.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Table(string[] headings, IEnumerable<string[]> rows) =>
        Of(
            $"""
            <div class='scroll' tabindex='0'><table>
            <thead><tr>{headings.Select(cell => Of($"<th scope='col'>{cell}</th>"))}</tr></thead>
            <tbody>{rows.Select(Row)}</tbody></table></div>
            """
        );

    public static Html List(IEnumerable<string> items) =>
        items.ToList() is [_, ..] all ? Of($"<ul>{all.Select(item => Of($"<li>{item}</li>"))}</ul>") : Empty;

    /// <summary>A list under a heading; nothing if it is empty.</summary>
    public static Html Part(string heading, IEnumerable<string> lines) =>
        lines.ToList() is [_, ..] all ? Of($"<h3>{heading}</h3>{List(all)}") : Empty;

    public static Html Paragraph(string style, string? text) =>
        text is null ? Empty : Of($"<p class='{style}'>{text}</p>");

    public override string ToString() => _text;

    private static Html Row(string[] cells) =>
        Of($"<tr><th scope='row'>{cells[0]}</th>{cells.Skip(1).Select(cell => Of($"<td>{cell}</td>"))}</tr>\n");

    private static string Escaped(object? value) =>
        value switch
        {
            Html markup => markup._text,
            IEnumerable<Html> parts => string.Concat(parts),
            double number => Text.Exact(Math.Round(number, 1)),

            _ => WebUtility.HtmlEncode(Convert.ToString(value, CultureInfo.InvariantCulture)) ?? "",
        };
}
