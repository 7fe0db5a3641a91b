using System.Numerics.Tensors;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Training.Export;
using Bellwether.Training.Layers;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>
/// The whole network. The head reads three things side by side: a SELU network over all the embeddings, their sum, and
/// their dot products in pairs. It gives the logits of exceeding each class boundary.
/// </summary>
internal sealed class DeepFm
{
    private readonly DeepCovidNetSettings _settings;
    private readonly Range[] _ranges;
    private readonly Stage[] _deep;
    private readonly Stage _head;
    private readonly Stage _output;
    private readonly float[] _logits;

    public DeepFm(DeepCovidNetDesign design, DeepCovidNetSettings settings, Random random)
    {
        var (size, batch) = (settings.Embedding, settings.Batch);
        (_settings, _ranges, Outputs) = (settings, design.Ranges(), design.Classes.Boundaries.Count);
        Embeddings = [.. design.Groups.Select(group => new Embedding(group, size, batch, random))];
        Pairs =
        [
            .. Enumerable
                .Range(0, Embeddings.Count)
                .SelectMany(second => Enumerable.Range(0, second), (second, first) => (first, second)),
        ];
        int[] widths =
        [
            Embeddings.Count * size,
            .. Enumerable.Repeat(settings.DeepWidth, settings.DeepLayers - 1),
            settings.DeepOutput,
        ];
        _deep = [.. widths.Zip(widths.Skip(1), (inputs, outputs) => new Stage(new(inputs, outputs, random), batch))];
        _head = new(new(Matrices.Padded(settings.DeepOutput + size + Pairs.Count), settings.Head, random), batch);
        (_output, _logits) = (new(new(settings.Head, Outputs, random), batch), new float[batch * Outputs]);
        Layers =
        [
            .. Embeddings.SelectMany(embedding => embedding.Layers),
            .. _deep.Select(stage => stage.Layer),
            _head.Layer,
            _output.Layer,
        ];
    }

    public int Outputs { get; }

    public int Width => _ranges[^1].End.Value;

    public IReadOnlyList<Embedding> Embeddings { get; }

    public IReadOnlyList<(int First, int Second)> Pairs { get; }

    public IReadOnlyList<Layer> Layers { get; }

    private int Size => _settings.Embedding;

    /// <summary>The logits of at most a batch of rows. They are valid until the next call.</summary>
    /// <param name="random">Null outside training, when nothing is dropped.</param>
    public float[] Forward(ReadOnlySpan<float> inputs, int rows, Random? random)
    {
        foreach (var (index, embedding) in Embeddings.Index())
        {
            embedding.Forward(inputs, _ranges[index].Start.Value, Width, rows);
            for (var row = 0; row < rows; row++)
            {
                embedding.Output.AsSpan(row * Size, Size).CopyTo(_deep[0].InputOf(row)[(index * Size)..]);
            }
        }

        foreach (var (below, above) in _deep.Zip(_deep.Skip(1)))
        {
            below.Forward(above.Input, rows);
            above.Activation.Selu(
                above.Input.AsSpan(0, rows * above.Layer.Inputs),
                (float)_settings.AlphaDropout,
                random
            );
        }

        var deep = new float[rows * _settings.DeepOutput];
        _deep[^1].Forward(deep, rows);
        Array.Clear(_head.Input);
        for (var row = 0; row < rows; row++)
        {
            deep.AsSpan(row * _settings.DeepOutput, _settings.DeepOutput).CopyTo(_head.InputOf(row));
            var sum = _head.InputOf(row).Slice(_settings.DeepOutput, Size);
            for (var group = 0; group < Embeddings.Count; group++)
            {
                TensorPrimitives.Add(sum, EmbeddingOf(group, row), sum);
            }

            for (var pair = 0; pair < Pairs.Count; pair++)
            {
                _head.InputOf(row)[_settings.DeepOutput + Size + pair] = TensorPrimitives.Dot<float>(
                    EmbeddingOf(Pairs[pair].First, row),
                    EmbeddingOf(Pairs[pair].Second, row)
                );
            }
        }

        _head.Forward(_output.Input, rows);
        _output.Activation.Relu(_output.Input.AsSpan(0, rows * _settings.Head), (float)_settings.Dropout, random);
        _output.Forward(_logits, rows);
        return _logits;
    }

    /// <summary>Adds to every layer's gradient, from that of the last <see cref="Forward"/>'s logits.</summary>
    public void Backward(float[] logitGradient, int rows)
    {
        _output.Backward(logitGradient, rows);
        _output.Activation.Backward(_output.Slopes.AsSpan(0, rows * _settings.Head));
        _head.Backward(_output.Slopes, rows);
        var slopes = new float[rows * _settings.DeepOutput];
        for (var row = 0; row < rows; row++)
        {
            _head.SlopesOf(row)[.._settings.DeepOutput].CopyTo(slopes.AsSpan(row * _settings.DeepOutput));
        }

        foreach (var stage in Enumerable.Reverse(_deep))
        {
            stage.Backward(slopes, rows);
            slopes = stage.Slopes;
            stage.Activation.Backward(stage == _deep[0] ? [] : slopes.AsSpan(0, rows * stage.Layer.Inputs));
        }

        for (var row = 0; row < rows; row++)
        {
            var shared = _head.SlopesOf(row)[_settings.DeepOutput..];
            for (var group = 0; group < Embeddings.Count; group++)
            {
                TensorPrimitives.Add(
                    _deep[0].SlopesOf(row).Slice(group * Size, Size),
                    shared[..Size],
                    GradientOf(group, row)
                );
            }

            for (var pair = 0; pair < Pairs.Count; pair++)
            {
                var (first, second) = Pairs[pair];
                TensorPrimitives.MultiplyAdd(
                    EmbeddingOf(second, row),
                    shared[Size + pair],
                    GradientOf(first, row),
                    GradientOf(first, row)
                );
                TensorPrimitives.MultiplyAdd(
                    EmbeddingOf(first, row),
                    shared[Size + pair],
                    GradientOf(second, row),
                    GradientOf(second, row)
                );
            }
        }

        foreach (var embedding in Embeddings)
        {
            embedding.Backward(rows);
        }
    }

    /// <summary>The logits of any number of rows. One caller at a time has the buffers.</summary>
    public float[] Predict(float[] inputs, int rows)
    {
        var logits = new float[rows * Outputs];
        lock (_logits)
        {
            for (var first = 0; first < rows; first += _settings.Batch)
            {
                var count = Math.Min(_settings.Batch, rows - first);
                Forward(inputs.AsSpan(first * Width), count, random: null)
                    .AsSpan(0, count * Outputs)
                    .CopyTo(logits.AsSpan(first * Outputs));
            }
        }

        return logits;
    }

    /// <summary>A group's embedding of a row of the last batch.</summary>
    public Span<float> EmbeddingOf(int group, int row) => Embeddings[group].Output.AsSpan(row * Size, Size);

    public byte[] Export()
    {
        var graph = new OnnxGraph("deepcovidnet");
        var inputs = graph.Input("inputs", Width);
        string[] embeddings =
        [
            .. Embeddings.Select((embedding, index) => embedding.AddTo(graph, inputs, _ranges[index].Start.Value)),
        ];
        var deep = _deep
            .Skip(1)
            .Aggregate(_deep[0].Layer.AddTo(graph, Join(embeddings)), (below, stage) =>
                stage.Layer.AddTo(graph, graph.Apply("Selu", below))
            );
        var products = Pairs.Select(pair =>
            graph.Apply(
                "ReduceSum",
                graph.Apply("Mul", embeddings[pair.First], embeddings[pair.Second]),
                graph.Integers(1)
            )
        );
        var padding = graph.Integers(0, 0, 0, _head.Layer.Inputs - _settings.DeepOutput - Size - Pairs.Count);
        var head = _head.Layer.AddTo(
            graph,
            graph.Apply("Pad", Join([deep, graph.Apply("Sum", embeddings), .. products]), padding)
        );
        graph.Output("logits", _output.Layer.AddTo(graph, graph.Apply("Relu", head)), Outputs);
        return graph.ToBytes();

        string Join(string[] parts) => graph.Apply("Concat", parts, ("axis", 1L));
    }

    private Span<float> GradientOf(int group, int row) => Embeddings[group].OutputGradient.AsSpan(row * Size, Size);

    /// <summary>A dense layer with a batch of its inputs, their gradients, and the activation that made them.</summary>
    private sealed class Stage(Dense layer, int batch)
    {
        public Dense Layer { get; } = layer;

        public float[] Input { get; } = new float[batch * layer.Inputs];

        public float[] Slopes { get; } = new float[batch * layer.Inputs];

        public Activation Activation { get; } = new(batch * layer.Inputs);

        public Span<float> InputOf(int row) => Input.AsSpan(row * Layer.Inputs, Layer.Inputs);

        public Span<float> SlopesOf(int row) => Slopes.AsSpan(row * Layer.Inputs, Layer.Inputs);

        public void Forward(float[] output, int rows)
        {
            Array.Clear(output);
            Layer.Forward(Input, output, rows);
        }

        public void Backward(float[] outputGradient, int rows)
        {
            Array.Clear(Slopes);
            Layer.Backward(Input, outputGradient, Slopes, rows);
        }
    }
}
