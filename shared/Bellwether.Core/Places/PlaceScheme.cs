namespace Bellwether.Core.Places;

/// <summary>Places that lie together without a parent of their own, and the codes that publishers give them.</summary>
internal sealed record Region(IReadOnlyList<string> Codes, IReadOnlyList<string> Members);

/// <summary>
/// What is known of places from their codes alone. This plain scheme knows two notations: <c>A:B</c> is the group B of
/// the place A, and <c>XX-B</c> is a part of the country XX, as in ISO 3166-2. A country's own scheme derives from it.
/// </summary>
internal class PlaceScheme
{
    public const char GroupMark = ':';

    public static PlaceScheme Plain { get; } = new();

    /// <summary>The places that the scheme can list.</summary>
    public virtual IReadOnlyList<Place> Listed => [];

    public virtual IReadOnlyList<Region> Regions => [];

    public virtual Place Describe(string code)
    {
        if (code.Split(GroupMark, 2) is [[_, ..] parent, [_, ..] group])
        {
            return new(code, null, null, parent, group);
        }

        var isSubdivision = code is [>= 'A' and <= 'Z', >= 'A' and <= 'Z', '-', _, ..];
        return new(code, null, null, isSubdivision ? code[..2] : null);
    }

    /// <summary>The codes that a caller may mean by some text, the text itself first.</summary>
    public virtual IEnumerable<string> Readings(string text) => [text];

    /// <summary>The one of the known codes that a caller means, or an error that lists them.</summary>
    public string Find(string text, IReadOnlyList<string> known, string parameter = "location") =>
        Readings(text).FirstOrDefault(known.Contains)
        ?? throw BellwetherException.Unknown(Fault.NotFound, parameter, text, known);
}
