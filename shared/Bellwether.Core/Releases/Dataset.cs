using Bellwether.Core.Places;

namespace Bellwether.Core.Releases;

/// <summary>Locations and their signals under one name. Its week end and level are fixed by the first ingest.</summary>
internal sealed record Dataset(
    string Name,
    DayOfWeek WeekEnd = DayOfWeek.Saturday,
    Level Level = Level.State,
    bool Simulated = false
)
{
    /// <summary>The dataset whose locations and sources are built in.</summary>
    public const string Respiratory = "respiratory";

    public string Name { get; } =
        IsValidName(Name)
            ? Name
            : throw BellwetherException.WrongCall(
                "dataset",
                $"A dataset's name is 1 to 50 lower-case letters, digits and hyphens, not '{Name}'."
            );

    public static bool IsValidName(string name) =>
        name.Length is > 0 and <= 50 && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-');
}
