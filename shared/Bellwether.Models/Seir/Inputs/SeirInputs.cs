using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Inputs;

/// <summary>
/// A snapshot's observations and covariates as daily grids, from <see cref="First"/> to some days past the newest
/// datum.
/// </summary>
internal sealed class SeirInputs
{
    /// <summary>
    /// The days before its origin that a run reads, besides the burn-in: the run whose errors the quantile head is
    /// shown, and the trees' lags.
    /// </summary>
    public const int Lookback = 42;

    private readonly Grid _population;

    public SeirInputs(
        Snapshot snapshot,
        SeirDesign design,
        IReadOnlyList<string> locations,
        DateOnly firstOrigin,
        DateOnly newest,
        int daysAhead
    )
    {
        (Snapshot, Design, Locations) = (snapshot, design, locations);
        First = firstOrigin.AddDays(-design.BurnIn - Lookback);
        Newest = DayOf(newest);
        Observed = new(locations.Count, Observable.Channels, Newest + daysAhead + 1);
        Covariates = new(locations.Count, design.Covariates.Count, Observed.Days);
        _population = new(locations.Count, 1, 1);
        _population.Fill(1);
        Observed.Fill(double.NaN);
        Enumerable.Range(0, Blocks).ToList().ForEach(block => Observed.Row(block, (int)Channel.Active).Clear());

        var source = new CovariateSource(snapshot, design, First, newest);
        LastKnown = [.. design.Covariates.Select(covariate => DayOf(source.LastKnown(covariate)))];
        Parallel.For(0, locations.Count, location =>
        {
            _population[location, 0, 0] = snapshot.PlaceOf(locations[location]).Population!.Value;
            Observe(source, location);
            foreach (var (index, covariate) in design.Covariates.Index())
            {
                var valueOn = source.ValuesOf(covariate, locations[location]);
                for (var day = 0; day < Covariates.Days; day++)
                {
                    Covariates[location, index, day] = valueOn(DateOf(day));
                }
            }
        });
    }

    public Snapshot Snapshot { get; }

    public SeirDesign Design { get; private set; }

    public IReadOnlyList<string> Locations { get; }

    public DateOnly First { get; }

    /// <summary>The day of the newest datum.</summary>
    public int Newest { get; }

    public int Blocks => Grid.BlocksFor(Locations.Count);

    /// <summary>By <see cref="Channel"/>; NaN where nothing was reported.</summary>
    public Grid Observed { get; }

    /// <summary>In their own units until <see cref="Standardise"/> is called.</summary>
    public Grid Covariates { get; }

    /// <summary>For each covariate, the last day on which it was reported.</summary>
    public IReadOnlyList<int> LastKnown { get; }

    public int DayOf(DateOnly date) => date.DaysSince(First);

    public DateOnly DateOf(int day) => First.AddDays(day);

    public Lanes Population(int block) => _population.Row(block, 0)[0];

    /// <summary>
    /// Puts the covariates in standard deviations from their means, by the scales in <paramref name="scaled"/>, which
    /// becomes the design.
    /// </summary>
    public SeirInputs Standardise(SeirDesign scaled)
    {
        Design = scaled;
        Parallel.For(0, Locations.Count, location =>
        {
            foreach (var (index, covariate) in scaled.Covariates.Index())
            {
                for (var day = 0; day < Covariates.Days; day++)
                {
                    ref var value = ref Covariates[location, index, day];
                    value = covariate.Scale.Standardise(covariate.Scale.Clamp(value));
                }
            }
        });
        return this;
    }

    private void Observe(CovariateSource source, int location)
    {
        var code = Locations[location];
        foreach (var channel in Design.Fitted)
        {
            var series = Design.IsWeekly ? source.Weekly(null, code) : source.Daily(Observable.Of(channel).Role, code);
            Set(channel, date => series[date]);
        }

        if (Design.IsWeekly)
        {
            var weeks = source.Weekly(null, code);
            var immune = WeeklyReports.Immune(weeks, Design, _population[location, 0, 0]);
            Set(Channel.Immune, date => immune[source.LastWeekEnd(date)]);
            Set(Channel.Trust, date => WeeklyReports.Trust(weeks, source.LastWeekEnd(date), Design.NoisyCount));
            Set(Channel.LastWeek, date => weeks[source.LastWeekEnd(date)]);
            Set(Channel.Active, _ => 1);
            return;
        }

        var cases = source.Daily(Role.Cases, code);
        var begun = cases
            .Known.Where(point => point.Value >= Design.Threshold)
            .Select(point => point.Date)
            .FirstOrDefault(DateOnly.MaxValue);
        Set(Channel.LastWeek, date => Math.Max(0, cases[date] - cases[date.AddDays(-7)]));
        Set(Channel.Active, date => date >= begun ? 1 : 0);

        void Set(Channel channel, Func<DateOnly, double> valueOn)
        {
            for (var day = 0; day <= Newest; day++)
            {
                Observed[location, (int)channel, day] = valueOn(DateOf(day));
            }
        }
    }
}
