using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bellwether.Core;

/// <summary>
/// JSON that is passed on as it was written. Unlike a <see cref="JsonElement"/>, it is neither indexed when it is made
/// nor walked when it is written, which for thousands of explanations takes longer than their model does.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed class RawJson
{
    private readonly byte[] _utf8;

    private RawJson(byte[] utf8) => _utf8 = utf8;

    /// <summary>With the properties of the value's own type, and not only those of a base.</summary>
    public static RawJson Of(object value) =>
        new(JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), Json.Options));

    /// <summary>One object with the properties of this one, which must have some, and then another's.</summary>
    public RawJson JoinedWith(RawJson other) =>
        other._utf8.AsSpan().SequenceEqual("{}"u8)
            ? this
            : new([.. _utf8.AsSpan(..^1), (byte)',', .. other._utf8.AsSpan(1)]);

    private sealed class Converter : JsonConverter<RawJson>
    {
        public override RawJson Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            using var document = JsonDocument.ParseValue(ref reader);
            return new(JsonMarshal.GetRawUtf8Value(document.RootElement).ToArray());
        }

        public override void Write(Utf8JsonWriter writer, RawJson value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value._utf8, skipInputValidation: true);
    }
}
