using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Baseline;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Ensemble;

/// <param name="Weight">Its share in this location's forecast.</param>
/// <param name="Sentences">Its own explanation's, as are the <paramref name="Figures"/>.</param>
internal sealed record MemberFigures(
    string Model,
    double Weight,
    double Prior,
    double? RelativeScore,
    double[] Medians,
    IReadOnlyList<string> Sentences,
    RawJson Figures
);

/// <param name="Dates">Those of each member's medians.</param>
/// <param name="Tasks">How many recent forecasts the weights and widths were learnt from.</param>
/// <param name="CentreWidth">
/// With <paramref name="TailWidth"/>, the factors on the quantiles' distances from the median.
/// </param>
internal sealed record EnsembleFigures(
    IReadOnlyList<DateOnly> Dates,
    IReadOnlyList<MemberFigures> Members,
    int Tasks,
    double CentreWidth,
    double TailWidth
) : Figures
{
    private const double LeastToHeed = 0.05;

    // The ratio of the highest median to the lowest.
    private const double Disagreement = 1.5;

    /// <inheritdoc cref="EnsembleDesign.Rounds"/>
    public int? Rounds { get; init; }

    /// <summary>Null where no moving holiday has shown in the data.</summary>
    public HolidayFigures? Holidays { get; init; }

    public static EnsembleFigures Of(
        EnsembleDesign design,
        ForecastCalendar calendar,
        IEnumerable<(Member Member, Prediction Prediction)> parts,
        IEnumerable<double> weights
    ) =>
        new(
            [.. calendar.Horizons.Select(calendar.DateOf)],
            [
                .. parts
                    .Zip(weights, (part, weight) =>
                        FiguresOf(part.Member.Manifest.Model, part.Prediction, weight) with
                        {
                            Prior = part.Member.Prior,
                            RelativeScore = part.Member.RelativeScore,
                        }
                    )
                    .OrderByDescending(member => member.Weight),
            ],
            design.Tasks,
            design.Widths.Centre,
            design.Widths.Tail
        )
        {
            Rounds = design.Rounds,
        };

    /// <summary>The baseline's forecast, explained as an ensemble of one.</summary>
    public static Prediction AsFallback(Prediction baseline) =>
        baseline.Explanation is not { } own
            ? baseline
            : baseline with
            {
                Explanation = Explanation.Of(
                    own.Location,
                    [.. own.Sentences, EnsembleForecaster.FallbackWarning],
                    new EnsembleFigures(
                        Dates: [],
                        [FiguresOf(BaselineModel.Id, baseline, 1)],
                        Tasks: 0,
                        CentreWidth: 1,
                        TailWidth: 1
                    )
                ),
            };

    public IEnumerable<string> Narrate(Signal signal)
    {
        var parts = Members.Select(member =>
            $"{member.Model} (weight {Text.Percent(member.Weight)}, median {signal.Figure(member.Medians[^1])})"
        );
        yield return Members.Count == 1
            ? $"It rests on {Members[0].Model} alone."
            : $"It combines {string.Join(", ", parts.SkipLast(1))} and {parts.Last()}.";
        var medians = Members
            .Where(member => member.Weight >= LeastToHeed)
            .Select(member => member.Medians[^1])
            .DefaultIfEmpty()
            .ToList();
        if (medians.Max() > Disagreement * (medians.Min() + 1))
        {
            yield return $"Its members disagree: their medians run from {signal.Figure(medians.Min())} to "
                + $"{signal.Figure(medians.Max())}.";
        }

        foreach (var sentence in Holidays?.Narrate() ?? [])
        {
            yield return sentence;
        }

        yield return (Tasks, Rounds) switch
        {
            (0, _) =>
                "No past forecast could be scored, so the weights and the intervals' widths are the starting ones.",
            (_, null) =>
                "This version's weights were mostly set by rule. Those of a retrained one follow the members' scores.",
            (_, { } rounds) => $"The weights follow the members' scores on {Text.Count(Tasks, "past forecast")} "
                + $"from {Text.Count(rounds, "date")}.",
        };

        // A member's first sentence gives its own outlook. The rest say why, and with what caveats; a shared one is
        // said once.
        var reasons = Members
            .Where(member => member.Weight >= LeastToHeed)
            .SelectMany(member => member.Sentences.Skip(1), (member, sentence) => (member.Model, Sentence: sentence));
        foreach (
            var member in reasons
                .DistinctBy(reason => reason.Sentence)
                .GroupBy(reason => reason.Model, reason => reason.Sentence)
        )
        {
            yield return $"From {member.Key}: {string.Join(' ', member)}";
        }
    }

    private static MemberFigures FiguresOf(string model, Prediction prediction, double weight) =>
        new(
            model,
            Math.Round(weight, 4),
            0,
            null,
            prediction.Horizons.Select(horizon => horizon.Median).Rounded(),
            prediction.Explanation!.Sentences,
            prediction.Explanation.Figures
        );
}
