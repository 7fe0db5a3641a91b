using Bellwether.Core.Languages;

namespace Bellwether.Core.Scoring;

/// <summary>
/// How seasons' paths have fared beyond the short forecast, beside the same periods of earlier years.
/// </summary>
/// <param name="Runs">The published runs whose seasons were scored: one in each quarter.</param>
/// <param name="RelativeLogWis">The weighted interval score on the log scale, as a share of earlier years'.</param>
internal sealed record SeasonScore(string Model, int Runs, int Tasks, double RelativeLogWis, double Coverage95)
{
    public string InWords(Language language) =>
        language.Say(
            $"Beyond the short forecast, the season's error was {Math.Round(RelativeLogWis, 2):ratio} of that of "
                + $"the same periods in earlier years, and its 95% intervals held "
                + $"{language.Percent(Coverage95):coverage}. Forecasts scored: {Tasks:tasks}. "
                + $"Dates that they were made on: {Runs:runs}."
        );
}
