using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Formats.Reading;

/// <summary>What a reader needs to know that a file does not say.</summary>
/// <param name="Today">The release date of a file with no <c>as_of</c> column and no other instruction.</param>
/// <param name="Given">The release date or backdating that the user asked for, if any.</param>
internal sealed record ReadOptions(Dataset Dataset, DateOnly Today, Vintage Given = default)
{
    public Mapping Mapping { get; init; } = Mapping.None;

    /// <summary>The codes that the dataset's own tables have used so far.</summary>
    public IReadOnlySet<string> Locations { get; init; } = new HashSet<string>();

    /// <summary>What the dataset's signals are taken for so far.</summary>
    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>The step of each of those signals.</summary>
    public IReadOnlyDictionary<string, Step> Steps { get; init; } = new Dictionary<string, Step>();

    /// <summary>How its files have been read so far; null if this one is to be read, and remembered, afresh.</summary>
    public IReadOnlyList<PastReading>? Readings { get; init; } = [];

    /// <summary>Whether the dataset is new, and nobody has said on which day its weeks end.</summary>
    public bool IsWeekEndOpen { get; init; }

    /// <summary>Reads files; and again if their weeks end on another day, which a new dataset then takes.</summary>
    public (ReadOptions Options, IReadOnlyList<FileContents> Files) Settle(
        Func<ReadOptions, IReadOnlyList<FileContents>> read
    )
    {
        var files = read(this);
        if (
            !IsWeekEndOpen
            || files.Select(file => file.WeekEnd).OfType<DayOfWeek>().Distinct().ToList() is not [var own]
            || own == Dataset.WeekEnd
        )
        {
            return (this, files);
        }

        var settled = this with { Dataset = Dataset with { WeekEnd = own }, IsWeekEndOpen = false };
        return (settled, read(settled));
    }
}
