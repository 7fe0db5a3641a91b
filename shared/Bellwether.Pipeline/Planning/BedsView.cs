using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Planning;

namespace Bellwether.Pipeline.Planning;

internal sealed record DiseaseBeds(TargetName Target, Estimate Most, DateOnly MedianDate);

/// <param name="Together">The sum over the diseases, path by path.</param>
internal sealed record LocationBeds(
    LocationCode Location,
    string Name,
    string Sentence,
    SeasonBeds Together,
    IReadOnlyList<DiseaseBeds> Diseases
);

/// <summary>The beds that several diseases will need together, against each location's one capacity.</summary>
internal sealed record BedsView(
    DatasetName Dataset,
    IReadOnlyList<string> Targets,
    Step Step,
    DateOnly AsOf,
    bool Simulated,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<LocationBeds> Beds,
    string? Next = null
);
