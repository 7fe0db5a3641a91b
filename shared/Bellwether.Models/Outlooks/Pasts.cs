using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Outlooks;

/// <summary>What a location's paths start from.</summary>
internal sealed class Pasts(Snapshot snapshot, string target, Step step)
{
    private readonly Surprises _surprises = Surprises.Of(snapshot, target, step);

    /// <summary>A jump is part of its own location's past, and of no other's.</summary>
    public Snapshot ReadFor(string location) => _surprises.HasJumped(location) ? snapshot : _surprises.Without;

    public Series PastOf(Snapshot read, string location) =>
        read.WithLateReports(target, location, read.Clean(target, step)[location].Series);

    public List<OpenPeriod> OpenIn(Snapshot read, string location) =>
        [
            .. snapshot
                .OpenPeriodsOf(target, step, location)
                .Where(period => read.StandIns?.Cover(target, step, location, period.Date) != true),
        ];
}
