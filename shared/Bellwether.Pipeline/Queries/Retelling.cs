using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Queries;

/// <summary>A stored run in a reader's language. In English it keeps the sentences that were stored.</summary>
internal sealed class Retelling(Language language, Signal signal, Step step, GenerationInterval? generation)
{
    private readonly OutlookWords _words = new(language, signal, step);

    public static Retelling Of(Language language, Snapshot snapshot, RunHeader run) =>
        new(
            language,
            snapshot.Catalog[run.Target],
            run.Step,
            snapshot.Profile.Knowledge.GenerationOf(snapshot.Catalog[run.Target])
        );

    public static RunHeader Of(RunHeader run, Language language) =>
        language.IsEnglish
            ? run
            : run with
            {
                Warnings = [.. run.Warnings.Select(language.Retell)],
                Withheld =
                [
                    .. run.Withheld.Select(place =>
                        place.ByEditor == true ? place : place with { Reason = language.Retell(place.Reason) }
                    ),
                ],
            };

    public LocationForecast Of(LocationForecast forecast)
    {
        if (language.IsEnglish)
        {
            return forecast;
        }

        var newest = forecast.Outlook?.Newest?.In(language, signal, step);
        var ofNewest = forecast.Outlook?.Newest?.Sentence(Language.English);
        return forecast with
        {
            Warnings =
            [
                .. forecast.Warnings.Select(warning =>
                    warning == ofNewest ? newest!.Sentence(language)! : language.Retell(warning)
                ),
            ],
            Outlook = forecast.Outlook is not { } outlook
                ? null
                : outlook with
                {
                    Sentences = outlook.Sentences.Count == 0 ? [] : [.. _words.Of(forecast, outlook, generation)],
                    Newest = newest,
                    Level = outlook.Level with
                    {
                        Reason = outlook.Level.Reason is { } reason ? language.Retell(reason) : null,
                    },
                },
        };
    }
}
