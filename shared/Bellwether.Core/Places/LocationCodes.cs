namespace Bellwether.Core.Places;

internal static class LocationCodes
{
    /// <summary>
    /// The codes that a caller may mean: the text itself, then the FIPS code of <c>6</c>, <c>CA</c> or
    /// <c>California</c>.
    /// </summary>
    public static IEnumerable<string> Readings(string text) =>
        new[] { text, Fips.Normalise(text), UsStates.CodeOf(text) }.OfType<string>().Distinct();

    public static string Find(string text, IReadOnlyList<string> known, string parameter = "location") =>
        Readings(text).FirstOrDefault(known.Contains)
        ?? throw BellwetherException.Unknown(Fault.NotFound, parameter, text, known);
}
