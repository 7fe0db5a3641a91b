using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Formats.Reading;

/// <summary>What one file held, and what was skipped or settled on the way.</summary>
/// <param name="Understood">How it was read, in words.</param>
/// <param name="Mapping">The same, as a mapping.</param>
/// <param name="WeekEnd">The day on which its weeks end, if it says.</param>
internal sealed record FileContents(
    string Name,
    string Format,
    IReadOnlyList<Release> Releases,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Understood,
    Mapping Mapping,
    DayOfWeek? WeekEnd
)
{
    /// <summary>What each of its signals is taken for.</summary>
    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>What is worth remembering for the next file of its shape; null for a publisher's.</summary>
    public PastReading? Reading { get; init; }

    /// <summary>Whether its rows were people. Nothing of such a file may be kept but the counts.</summary>
    public bool IsLineList { get; init; }

    /// <summary>The built-in profile that it is evidence for.</summary>
    public string Profile { get; init; } = Core.Profiles.Profile.None.Name;
}
