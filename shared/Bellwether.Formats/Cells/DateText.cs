using System.Globalization;
using System.Text.RegularExpressions;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Formats.Cells;

/// <summary>Dates and numbered weeks as people write them.</summary>
internal static partial class DateText
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // After separators have been made single spaces.
    private static readonly string[] Unambiguous =
    [
        "yyyy M d",
        "yyyyMMdd",
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "d MMM yy",
        "MMM d yy",
        "ddMMMyyyy",
        "yyyy MMM d",
    ];
    private static readonly string[] Months =
    [
        "yyyy M",
        "M yyyy",
        "MMM yyyy",
        "yyyy MMM",
        "MMM yy",
        "yyyyMM",
        "yyyy'M'MM",
    ];
    private static readonly string[] DayFirst = ["d M yyyy", "d M yy"];
    private static readonly string[] MonthFirst = ["M d yyyy", "M d yy"];

    /// <summary>
    /// The date with the day first, and with the month first. A time of day is dropped; a span of days stands for its
    /// last.
    /// </summary>
    public static Readings<DateOnly> Read(string text)
    {
        if (text.Length is < 6 or > 60 || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return default;
        }

        var bare = Bare(Trimmings().Replace(SpanStart().Replace(text, ""), ""));
        return Parse(bare, Unambiguous) is { } date ? new(date) : new(Parse(bare, DayFirst), Parse(bare, MonthFirst));
    }

    /// <summary>
    /// A spreadsheet's serial number, from 1954 to 2119. Only a column known to hold dates can be read so.
    /// </summary>
    public static DateOnly? FromSerial(double? serial) =>
        serial is >= 20_000 and < 80_000 ? new DateOnly(1899, 12, 30).AddDays((int)serial) : null;

    /// <summary>
    /// A year and week in one cell: <c>2025-W03</c>, <c>202503</c>, <c>2025-03</c> or <c>Week 3, 2025</c>.
    /// </summary>
    /// <returns>Also the calendar, where the notation is one calendar's own.</returns>
    public static (int Year, int Week, WeekNumbers? Calendar)? WeekOf(string text) =>
        YearAndWeek().Match(text) is { Success: true } match
            ? (
                int.Parse(match.Groups["year"].ValueSpan, provider: null),
                int.Parse(match.Groups["week"].ValueSpan, provider: null),
                match.Groups["iso"].Success ? WeekNumbers.Iso
                : match.Groups["sunday"].Success ? WeekNumbers.Mmwr
                : null
            )
            : null;

    /// <summary>
    /// The Saturday that ends a CDC (MMWR) week. Week 1 is the Sunday-to-Saturday week that holds 4 January.
    /// </summary>
    public static DateOnly? EndOfMmwrWeek(int year, int week)
    {
        if (year is < 1900 or >= 2200 || week is < 1 or > 53)
        {
            return null;
        }

        var saturday = Step.Week.Add(new DateOnly(year, 1, 4).EndOfWeek(DayOfWeek.Saturday), week - 1);
        return saturday.AddDays(-3).Year == year ? saturday : null;
    }

    /// <summary>
    /// The last day of a month that is written like <c>2019-03</c>, <c>03/2019</c> or <c>March 2019</c>.
    /// </summary>
    public static DateOnly? EndOfMonth(string text) =>
        text.Length is >= 6 and < 30 ? Parse(Bare(text), Months)?.EndOfMonth() : null;

    /// <summary>Whether a cell gives a period's first day and its last.</summary>
    public static bool IsSpan(string text) => SpanStart().IsMatch(text);

    public static DateOnly? EndOfIsoWeek(int year, int week) =>
        year is >= 1900 and < 2200 && week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
            ? ISOWeek.ToDateOnly(year, week, DayOfWeek.Sunday)
            : null;

    private static string Bare(string text) => Separators().Replace(MonthNames.InEnglish(text), " ").Trim();

    private static DateOnly? Parse(string text, string[] formats) =>
        DateOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && Dates.IsPlausible(date)
            ? date
            : null;

    [GeneratedRegex(@"^.{5,}(?: - | to |–)(?=.{8})|^\d{4}-\d\d-\d\d/(?=\d{4}-)", Loose)]
    private static partial Regex SpanStart();

    // A weekday; a time and its zone; the "st" of 1st.
    [GeneratedRegex(@"^ ?(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[T ]\d{1,2}:\d\d.*$|(?<=\d)(?:st|nd|rd|th)\b", Loose)]
    private static partial Regex Trimmings();

    [GeneratedRegex(@"[-/.,\s年月日]+", Loose)]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"^(?:(?<year>(?:19|2[01])[0-9]{2})[-_/ ]*(?:(?<iso>w)|(?<sunday>sunw)|week|wk|ew|kw|se?)? ?(?<week>[0-9]{1,2})"
            + @"|(?:w|week|wk|ew|kw|se?)? ?(?<week>[0-9]{1,2})[-_/, ]+(?<year>(?:19|2[01])[0-9]{2}))$",
        Loose
    )]
    private static partial Regex YearAndWeek();
}
