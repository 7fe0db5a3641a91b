using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Formats.Reading;

/// <summary>What a reader needs to know that a file does not say.</summary>
/// <param name="Today">The release date of a file with no <c>as_of</c> column and no other instruction.</param>
/// <param name="Given">The release date or backdating that the user asked for, if any.</param>
/// <param name="Signal">The signal of a file that does not name its own.</param>
/// <param name="Step">The step of a plain table whose dates do not show it.</param>
internal sealed record ReadOptions(Dataset Dataset, DateOnly Today, Vintage Given = default, string? Signal = null, Step? Step = null);
