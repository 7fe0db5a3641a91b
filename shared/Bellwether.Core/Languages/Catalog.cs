namespace Bellwether.Core.Languages;

/// <summary>One language's file: how it writes figures, and each English message in its own words.</summary>
/// <param name="Name">Its name for itself.</param>
/// <param name="Percent">What follows the number in a percentage.</param>
/// <param name="Date">A .NET pattern of digits, such as dd/MM/yyyy.</param>
/// <param name="ZeroIsSingular">Whether 0 takes the singular, as 1 does.</param>
internal sealed record Catalog(
    string Name,
    char Decimal,
    char Thousands,
    string Percent,
    string Date,
    bool ZeroIsSingular,
    IReadOnlyList<string> Months,
    IReadOnlyDictionary<string, string> Messages
);
