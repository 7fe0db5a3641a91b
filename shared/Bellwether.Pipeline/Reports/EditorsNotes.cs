using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Reports;

/// <summary>What editors have said of a run, and of the data under it. Their own words are never translated.</summary>
internal static class EditorsNotes
{
    private const int MostExclusions = 10;

    public static IEnumerable<string> Of(Snapshot snapshot, RunHeader run, Language language)
    {
        var signal = snapshot.Catalog[run.Target];
        var forms = snapshot.Catalog.FormsOf(run.Target).ToHashSet();
        var excluded =
            from point in snapshot.Exclusions
            where forms.Contains(point.Signal) && point.Date > run.AsOf.AddYears(-1)
            orderby point.Date descending
            select language.Say(
                $"The value of {NameOf(point.Location):place} "
                    + $"{language.During(signal, snapshot.StepsOf(point.Signal)[0], point.Date):when} is left "
                    + $"out: {point.Reason:reason}"
            );
        return
        [
            .. run.Approval?.Note is { } note ? [language.Say($"Editor's note: {note}")] : Array.Empty<string>(),
            .. run
                .Withheld.Where(place => place.ByEditor == true)
                .Select(place =>
                    language.Say($"The forecast for {NameOf(place.Location):place} is withheld: {place.Reason:reason}")
                ),
            .. language.FirstLines([.. excluded], MostExclusions),
        ];

        string NameOf(string location) => snapshot.PlaceOf(location).Name ?? location;
    }
}
