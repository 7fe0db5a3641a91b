using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using AttributeType = Onnx.AttributeProto.Types.AttributeType;
using DataType = Onnx.TensorProto.Types.DataType;

namespace Bellwether.Training.Export;

/// <summary>
/// Builds an ONNX graph. Each call adds one value and returns its name, so calls nest like the formula.
/// </summary>
internal sealed class OnnxGraph(string name)
{
    private const string MachineLearningDomain = "ai.onnx.ml";

    private readonly GraphProto _graph = new() { Name = name };

    /// <summary>A float matrix with any number of rows.</summary>
    public string Input(string input, int columns)
    {
        _graph.Input.Add(Describe(input, columns));
        return input;
    }

    public void Output(string output, string value, int columns)
    {
        _graph.Node.Add(
            new NodeProto
            {
                OpType = "Identity",
                Input = { value },
                Output = { output },
            }
        );
        _graph.Output.Add(Describe(output, columns));
    }

    public string Floats(IEnumerable<double> values, params long[] shape) =>
        Floats([.. values.Select(value => (float)value)], shape);

    public string Floats(float[] values, params long[] shape) =>
        Constant(DataType.Float, MemoryMarshal.AsBytes(values.AsSpan()), shape);

    public string Integers(params long[] values) =>
        Constant(DataType.Int64, MemoryMarshal.AsBytes(values.AsSpan()), [values.Length]);

    public string Integer(long value) => Constant(DataType.Int64, BitConverter.GetBytes(value), []);

    public string Apply(string operation, params string[] inputs) => Apply(operation, inputs, []);

    public string Apply(string operation, string[] inputs, params (string Name, object Value)[] attributes)
    {
        var node = new NodeProto
        {
            OpType = operation,
            Input = { inputs },
            Output = { $"v{_graph.Node.Count}" },
            Attribute = { attributes.Select(AttributeOf) },
        };
        node.Domain = operation.StartsWith("TreeEnsemble", StringComparison.Ordinal) ? MachineLearningDomain : "";
        _graph.Node.Add(node);
        return node.Output[0];
    }

    /// <summary>
    /// Row <c>index[i]</c> of a table for each case i, where the indices come as a one-column float input.
    /// </summary>
    public string RowsOf(string table, string index) =>
        Apply("Gather", table, Apply("Cast", [Apply("Reshape", index, Integers(-1))], ("to", (long)DataType.Int64)));

    public byte[] ToBytes() =>
        new ModelProto
        {
            IrVersion = 8,
            ProducerName = "Bellwether",
            OpsetImport =
            {
                new OperatorSetIdProto { Version = 17 },
                new OperatorSetIdProto { Domain = MachineLearningDomain, Version = 3 },
            },
            Graph = _graph,
        }.ToByteArray();

    private static ValueInfoProto Describe(string value, int columns) =>
        new()
        {
            Name = value,
            Type = new()
            {
                TensorType = new()
                {
                    ElemType = (int)DataType.Float,
                    Shape = new()
                    {
                        Dim =
                        {
                            new TensorShapeProto.Types.Dimension { DimParam = $"{value}_rows" },
                            new TensorShapeProto.Types.Dimension { DimValue = columns },
                        },
                    },
                },
            },
        };

    private static AttributeProto AttributeOf((string Name, object Value) attribute) =>
        attribute.Value switch
        {
            long value => new()
            {
                Name = attribute.Name,
                Type = AttributeType.Int,
                I = value,
            },
            IEnumerable<long> values => new()
            {
                Name = attribute.Name,
                Type = AttributeType.Ints,
                Ints = { values },
            },
            IEnumerable<float> values => new()
            {
                Name = attribute.Name,
                Type = AttributeType.Floats,
                Floats = { values },
            },
            IEnumerable<string> values => new()
            {
                Name = attribute.Name,
                Type = AttributeType.Strings,
                Strings = { values.Select(ByteString.CopyFromUtf8) },
            },
            _ => throw new ArgumentException($"Attribute {attribute.Name} has no ONNX type.", nameof(attribute)),
        };

    private string Constant(DataType type, ReadOnlySpan<byte> bytes, long[] shape)
    {
        _graph.Initializer.Add(
            new TensorProto
            {
                Name = $"c{_graph.Initializer.Count}",
                DataType = (int)type,
                Dims = { shape },
                RawData = ByteString.CopyFrom(bytes),
            }
        );
        return _graph.Initializer[^1].Name;
    }
}
