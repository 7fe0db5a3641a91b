using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Profiles;

/// <summary>A user's own local knowledge, as JSON.</summary>
internal static class ProfileFile
{
    private const int CommonYear = 2001;

    public static LocalKnowledge Read(string path, string text)
    {
        var knowledge = UserJson.Read<LocalKnowledge>(path, text, "a profile", LocalKnowledge.CurrentFormat);
        return Faults(knowledge).ToList() is [_, ..] faults
            ? throw BellwetherException.BadData($"{path}: {string.Join("; ", faults)}.")
            : knowledge;
    }

    private static IEnumerable<string> Faults(LocalKnowledge knowledge)
    {
        object?[] entries =
        [
            .. knowledge.Holidays,
            .. knowledge.Breaks,
            .. knowledge.Pool,
            .. knowledge.Diseases.Values,
            .. knowledge.Generations.Values,
        ];
        if (entries.Contains(null))
        {
            return ["a list holds a null"];
        }

        return
        [
            .. knowledge.SeasonStartMonth is < 1 or > 12
                ? ["seasonStartMonth must be from 1 to 12"]
                : Array.Empty<string>(),
            .. knowledge
                .Holidays.Where(holiday => !ComesEveryYear(holiday))
                .Select(holiday => $"'{holiday.Name}' needs a month and day that every year has"),
            .. knowledge
                .Generations.Where(pair => pair.Value is not { MeanDays: > 0 and < 365, SdDays: > 0 and < 365 })
                .Select(pair => $"the generation interval of '{pair.Key}' needs a meanDays and an sdDays above 0"),
            .. knowledge
                .StayDays.Where(pair => pair.Value is not (>= 1 and <= 60))
                .Select(pair => $"the stayDays of '{pair.Key}' must be from 1 to 60"),
            .. knowledge
                .Breaks.Where(each => each.From > each.To)
                .Select(each => $"a break in {each.Signal} ends before it begins"),
            .. knowledge
                .Pool.Where(member => member.Weight is not (> 0 and <= 100))
                .Select(member => $"the weight of {member.Signal} must be above 0 and at most 100"),
            .. knowledge
                .Diseases.Where(pair => !IsPossible(pair.Value))
                .Select(pair =>
                    $"the days of '{pair.Key}' must each be 1.5 or more, and its admittedShare above 0 and at most 0.15"
                ),
        ];
    }

    private static bool ComesEveryYear(Holiday holiday) =>
        holiday is { Month: >= 1 and <= 12, Day: >= 1 }
        && holiday.Day <= DateTime.DaysInMonth(CommonYear, holiday.Month);

    // The compartments move a day at a time, and none may lose more than it holds.
    private static bool IsPossible(DiseaseCourse course) =>
        course is { LatentDays: >= 1.5, InfectiousDays: >= 1.5, ImmuneDays: >= 1.5, AdmittedShare: > 0 and <= 0.15 };
}
