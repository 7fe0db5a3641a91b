using Bellwether.Pipeline.Alerting;

namespace Bellwether.Pipeline.Jobs;

/// <param name="ShardSize">The most locations in one job.</param>
/// <param name="PruneAfterDays">Null if nothing is to be pruned at night.</param>
internal sealed record JobOptions(int ShardSize = JobOptions.UsualShardSize, int? PruneAfterDays = null)
{
    private const int UsualShardSize = 800;

    public Webhook? Webhook { get; init; }

    public static JobOptions From(Func<string, string?> environment)
    {
        return new(Whole("BELLWETHER_SHARD_SIZE", least: 1) ?? UsualShardSize, Whole("BELLWETHER_PRUNE_DAYS", least: 0))
        {
            Webhook = Webhook.From(environment),
        };

        int? Whole(string name, int least) =>
            int.TryParse(environment(name), provider: null, out var value) && value >= least ? value : null;
    }
}
