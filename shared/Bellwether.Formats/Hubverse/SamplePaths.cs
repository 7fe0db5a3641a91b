namespace Bellwether.Formats.Hubverse;

/// <summary>
/// The rules on which rows may share a sample's id. A path may cover more tasks than the hub's compound columns ask,
/// such as every location at once, but not fewer; and it stays within one set of tasks.
/// </summary>
internal static class SamplePaths
{
    public static IEnumerable<HubFault> Faults(ILookup<ModelTask, HubRow> rows)
    {
        var samples = (
            from set in rows
            from row in set
            let rule = set.Key.Outputs.GetValueOrDefault(row.OutputType)?.Samples
            where rule is not null
            select (Rules: set.Key, Compound: row.Task.KeyIn(rule.CompoundColumns), Row: row)
        ).ToList();

        foreach (var path in samples.GroupBy(sample => sample.Row.OutputTypeId))
        {
            if (path.FirstOrDefault(sample => sample.Rules != path.First().Rules).Row is { } other)
            {
                var targets = $"'{path.First().Row.Task.Target}' and '{other.Task.Target}'";
                yield return new(
                    other.Line,
                    $"the sample '{path.Key}' serves both {targets}, which need their own ids"
                );
            }
        }

        foreach (var compound in samples.GroupBy(sample => (sample.Rules, sample.Compound), sample => sample.Row))
        {
            var tasks = compound.Select(row => row.Task).Distinct().ToList();
            foreach (var path in compound.GroupBy(row => row.OutputTypeId))
            {
                if (tasks.Except(path.Select(row => row.Task)).FirstOrDefault() is { } lacking)
                {
                    yield return new(
                        path.First().Line,
                        $"the sample '{path.Key}' is no whole path: it lacks {lacking}"
                    );
                }
            }
        }

        // hubValidations wants every path of a set to cover the same horizons, or whatever else is not compound.
        foreach (var set in samples.GroupBy(sample => sample.Rules))
        {
            var compoundColumns = set.Key.Outputs[HubRow.Sample].Samples!.CompoundColumns;
            var within = set.First().Row.Task.Columns.Except(compoundColumns).ToList();
            var all = set.DistinctBy(sample => sample.Row.Task.KeyIn(within))
                .Select(sample => sample.Row.Task)
                .ToList();
            foreach (var compound in set.GroupBy(sample => sample.Compound, sample => sample.Row))
            {
                if (
                    all.ExceptBy(compound.Select(row => row.Task.KeyIn(within)), task => task.KeyIn(within))
                        .FirstOrDefault() is
                    { } other
                )
                {
                    yield return new(
                        compound.First().Line,
                        $"the samples of {compound.First().Task} cover less than others do, such as {other}"
                    );
                }
            }
        }
    }
}
