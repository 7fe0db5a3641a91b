using Bellwether.Formats.Profiles;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Reads one layout of table.</summary>
internal interface IFileReader
{
    /// <summary>The layout's name, for people.</summary>
    string Format { get; }

    /// <summary>The source under which its releases are stored.</summary>
    string Source { get; }

    /// <summary>
    /// The built-in profile that its files are evidence for; null if that depends on their locations.
    /// </summary>
    string? Profile => BuiltInProfiles.OfSource(Source);

    /// <summary>Whether the header is this layout's.</summary>
    bool Recognises(Table table);

    void Read(Table table, Intake intake);
}
