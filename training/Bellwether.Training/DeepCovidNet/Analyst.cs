using System.Numerics.Tensors;
using Bellwether.Core;
using Bellwether.Core.Numerics;
using Bellwether.Models.DeepCovidNet;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>Measures a network on some labelled rows: its accuracy, and the paper's three analyses.</summary>
internal sealed class Analyst(DeepCovidNetDesign design, DeepFm network, float[] inputs, int[] classes)
{
    // What each column of a row is.
    private readonly (int Group, string Feature, int DaysBack)[] _columns =
    [
        .. from pair in design.Groups.Index()
        let features = pair.Item.Features
        from i in Enumerable.Range(0, pair.Item.Width())
        select (
            pair.Index,
            $"{pair.Item.Name}: {features[i % features.Count].Name}",
            pair.Item.Kind == GroupKind.Series ? pair.Item.Days - 1 - i / features.Count : -1
        ),
    ];

    public double Accuracy() => Accuracy(inputs);

    public Analyses Analyse(Random random)
    {
        var accuracy = Accuracy();
        var features = _columns
            .Select(column => column.Feature)
            .Distinct()
            .Select(name => new Importance(name, Drop(column => column.Feature == name)))
            .ToList();
        var days = Enumerable
            .Range(0, _columns.Max(column => column.DaysBack) + 1)
            .Select(back => new Importance(
                Text.Exact(back + (design.Classes.AreLevels ? 0 : DeepCovidNetDesign.Lead)),
                Drop(column => column.DaysBack == back)
            ));
        var (products, norms) = EmbeddingSizes();
        var whole = network.Predict(inputs, classes.Length);
        List<float[]> without = [.. design.Groups.Select((_, group) => Without(group, group))];
        var interactions = network.Pairs.Select(
            (pair, i) =>
                new Interaction(
                    design.Groups[pair.First].Name,
                    design.Groups[pair.Second].Name,
                    Math.Round(products[i], 4),
                    Math.Round(
                        Without(pair.First, pair.Second)
                            .Select(
                                (both, k) =>
                                    Math.Abs(whole[k] - without[pair.First][k] - without[pair.Second][k] + both)
                            )
                            .Average(),
                        4
                    )
                )
        );
        return new(
            [.. features.OrderByDescending(feature => feature.Drop)],
            [.. days],
            [.. interactions.OrderByDescending(interaction => interaction.Effect)],
            design.Groups.Zip(norms).ToDictionary(pair => pair.First.Name, pair => Math.Round(pair.Second, 4))
        );

        double Drop(Func<(int Group, string Feature, int DaysBack), bool> chosen) =>
            Math.Round(accuracy - Accuracy(Replaced(chosen, () => (float)random.NextNormal())), 4) + 0.0;

        float[] Without(int first, int second) =>
            network.Predict(
                Replaced(column => column.Group == first || column.Group == second, () => 0),
                classes.Length
            );
    }

    private double Accuracy(float[] rows) =>
        network
            .Predict(rows, classes.Length)
            .Chunk(network.Outputs)
            .Zip(classes, (logits, truth) =>
                TensorPrimitives.IndexOfMax<double>(DeepCovidNetDesign.Probabilities(logits)) == truth ? 1.0 : 0
            )
            .Average();

    private float[] Replaced(Func<(int Group, string Feature, int DaysBack), bool> chosen, Func<float> value)
    {
        var changed = inputs.ToArray();
        foreach (var column in Enumerable.Range(0, _columns.Length).Where(column => chosen(_columns[column])))
        {
            for (var at = column; at < changed.Length; at += _columns.Length)
            {
                changed[at] = value();
            }
        }

        return changed;
    }

    private (double[] Products, double[] Norms) EmbeddingSizes()
    {
        var (products, norms) = (new double[network.Pairs.Count], new double[design.Groups.Count]);
        for (var row = 0; row < classes.Length; row++)
        {
            network.Forward(inputs.AsSpan(row * network.Width), 1, random: null);
            foreach (var (i, (first, second)) in network.Pairs.Index())
            {
                products[i] +=
                    Math.Abs(TensorPrimitives.Dot<float>(network.EmbeddingOf(first, 0), network.EmbeddingOf(second, 0)))
                    / classes.Length;
            }

            for (var group = 0; group < norms.Length; group++)
            {
                norms[group] += TensorPrimitives.Norm<float>(network.EmbeddingOf(group, 0)) / classes.Length;
            }
        }

        return (products, norms);
    }
}
