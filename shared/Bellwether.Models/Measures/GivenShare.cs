using System.Globalization;
using Bellwether.Core;

namespace Bellwether.Models.Measures;

/// <summary>A coverage or an effectiveness as a user writes it: <c>[GROUP=][DATE=]PERCENT</c>.</summary>
/// <param name="Group">A group's label or a location's code; null for everyone.</param>
/// <param name="Date">The day by which a coverage is reached; null for the campaign's end.</param>
internal sealed record GivenShare(string? Group, DateOnly? Date, double Share)
{
    public static GivenShare Parse(string text, string parameter)
    {
        var parts = text.Split('=', StringSplitOptions.TrimEntries);
        var isNumber = double.TryParse(
            parts[^1].TrimEnd('%'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var percent
        );
        DateOnly? date =
            parts is [.., var last, _] && DateOnly.TryParseExact(last, "yyyy-MM-dd", out var day) ? day : null;
        var group = string.Join('=', parts[..^(date is null ? 1 : 2)]);

        // 0.5 could be a half, or half of one percent.
        var isClear = parts[^1].EndsWith('%') || percent is 0 or > 1;
        return isNumber && isClear && percent is >= 0 and <= 100
            ? new(group == "" ? null : group, date, percent / 100)
            : throw BellwetherException.WrongCall(
                parameter,
                $"{parameter} is a percentage from 0% to 100%, as in 45%, 65+=69% or 2025-10-31=30%; not '{text}'."
            );
    }
}
