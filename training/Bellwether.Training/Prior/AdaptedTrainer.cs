using System.Numerics.Tensors;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Columns;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;
using Bellwether.Training.Prior.Simulation;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Prior;

/// <summary>Takes the network of <c>prior</c>, and trains it a little further on a dataset's own past.</summary>
internal sealed class AdaptedTrainer : ITrainer
{
    private const int FewestRows = 30;
    private const int WarmUpBatches = 5;

    public string Model => AdaptedModel.Id;

    public Trained Train(TrainingTask task)
    {
        var rate = task.Settings.Number("learning-rate", 0.0002, 1e-7, 0.1);
        var epochs = task.Settings.Number("epochs", 4, 0.1, 1000);
        var mostBatches = task.Settings.Whole("batches", 120, 1, 100_000);
        var noise = task.Settings.Number("noise", 0.2, 0, 2);
        var withoutGroup = task.Settings.Number("dropout", 0.25, 0, 1);
        var days = PriorForecaster.DaysIn(task.Settings);
        task.Settings.Check();
        task = task.OnSample();

        var related = new RelatedSignals(task);
        var signals = related.Outcomes.Prepend(task.Counts.Name).ToList();
        var origins = signals
            .AsParallel()
            .AsOrdered()
            .SelectMany(signal => OriginsOf(task, related, signal).ToList())
            .ToList();
        if (origins.Count(origin => origin.Signal == task.Counts.Name) < FewestRows)
        {
            throw BellwetherException.BadData(
                $"It needs at least {FewestRows} past values of {task.Target} to learn from. Until then, use prior."
            );
        }

        var random = Randomness.For(task.Seed, "adapted");
        var batches = (int)Math.Min(mostBatches, Math.Ceiling(epochs * origins.Count / PriorNetwork.Batch));
        var rows = Draw(origins, batches * PriorNetwork.Batch / 2, random);
        task.Report(0.3);

        var network = PriorNetwork.From(LogLayout.Of(task.Step), PriorModel.GraphOf(task.Step));
        float[] shocks =
        [
            .. Enumerable.Range(0, 50 * LogInputs.Count).Select(_ => (float)(noise * random.NextNormal())),
        ];
        for (var batch = 0; batch < batches; batch++)
        {
            var share = Math.Min(1, (batch + 1.0) / WarmUpBatches) * (1 - (double)batch / batches);
            network.Learn(Array.ConvertAll(random.GetItems(rows, PriorNetwork.Batch), Blurred), rate * share, decay: 0);
        }

        return new(
            new Dictionary<string, byte[]> { [AdaptedModel.File] = network.ToOnnx() },
            [task.Target, .. signals.Skip(1)],
            new Dictionary<string, double>(),
            [],
            new PriorForecaster(network.Predict, AdaptedModel.Lesson, days)
        )
        {
            Columns = [.. LogColumns.All(task.Step).Select(column => column.Name)],
        };

        // A few seasons are soon learnt by heart, so each row is jittered, and now and then loses a group of inputs.
        PriorRow Blurred(PriorRow row)
        {
            var inputs = new float[LogInputs.Count];
            TensorPrimitives.Add(
                row.Inputs,
                shocks.AsSpan(random.Next(shocks.Length - inputs.Length), inputs.Length),
                inputs
            );
            foreach (var group in (ReadOnlySpan<Range>)[LogInputs.Season, LogInputs.Others, LogInputs.Lead])
            {
                var isAbsent = !row.Inputs.AsSpan(group).ContainsAnyExcept(0);
                inputs.AsSpan(isAbsent || random.NextDouble() < withoutGroup ? group : ..0).Clear();
            }

            return row with
            {
                Inputs = inputs,
            };
        }
    }

    // A row of four years ago counts half as much as the newest.
    private static IEnumerable<Origin> OriginsOf(TrainingTask task, RelatedSignals related, string signal)
    {
        var panel = Panel.ForTraining(task.Snapshot, signal, task.Step);
        var weights = Enumerable
            .Range(0, panel.Length)
            .Select(index =>
                related.WeightOf(signal, task.Step.Add(panel.Start, index))
                / (1 + (panel.Length - index) / (double)panel.Layout.PeriodsIn(4))
            )
            .ToList();
        return from location in panel.Locations
            let series = panel.LogsOf(location)
            where series is not null
            from index in Enumerable.Range(0, panel.Length)
            where index >= series.First + PriorForecaster.FewestValues - 1 && series.Has(index) && series.Has(index + 1)
            select new Origin(signal, panel, location, index, weights[index]);
    }

    // Evenly spaced through the summed weights. An origin that is drawn several times is worked out once.
    private static PriorRow[] Draw(List<Origin> origins, int count, Random random)
    {
        var spacing = origins.Sum(origin => origin.Weight) / count;
        var reached = spacing * random.NextDouble();
        List<(Origin Origin, int Times)> drawn = [];
        foreach (var origin in origins)
        {
            drawn.Add((origin, (int)((reached + origin.Weight) / spacing)));
            reached = (reached + origin.Weight) % spacing;
        }

        return
        [
            .. drawn
                .Where(each => each.Times > 0)
                .AsParallel()
                .AsOrdered()
                .SelectMany(each => Enumerable.Repeat(each.Origin.Row(), each.Times)),
        ];
    }

    private sealed record Origin(string Signal, Panel Panel, string Location, int Index, double Weight)
    {
        public PriorRow Row()
        {
            var series = Panel.LogsOf(Location)!;
            var row = PriorRow.Of(series, Index, ahead =>
                series.Has(Index + ahead) ? series.Values[Index + ahead] : double.NaN
            );
            return row with { Inputs = LogRows.Of(Panel).At(Location, Index) };
        }
    }
}
