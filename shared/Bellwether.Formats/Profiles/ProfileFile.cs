using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Pathogens;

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
            : knowledge with
            {
                Diseases = ByKnownNames(knowledge.Diseases),
                Generations = ByKnownNames(knowledge.Generations),
                StayDays = ByKnownNames(knowledge.StayDays),
            };
    }

    // A key may also be a signal's name, so it is kept beside the disease's one name.
    private static Dictionary<string, T> ByKnownNames<T>(IReadOnlyDictionary<string, T> figures) =>
        figures
            .UnionBy(figures.Select(pair => KeyValuePair.Create(KnownDiseases.NameOf(pair.Key), pair.Value)), pair =>
                pair.Key
            )
            .ToDictionary();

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
                .Select(pair => $"the days of '{pair.Key}' must each be above 0, and its shares above 0 and at most 1"),
        ];
    }

    private static bool ComesEveryYear(Holiday holiday) =>
        holiday is { Month: >= 1 and <= 12, Day: >= 1 }
        && holiday.Day <= DateTime.DaysInMonth(CommonYear, holiday.Month);

    private static bool IsPossible(DiseaseCourse course) =>
        course
            is {
                LatentDays: > 0,
                InfectiousDays: > 0,
                ImmuneDays: > 0,
                AdmittedShare: > 0 and <= 1,
                DiedShare: > 0 and <= 1
            }
        && course is { DaysToDeath: null or (> 0 and < 365), DaysToAdmission: null or (> 0 and < 365) };
}
