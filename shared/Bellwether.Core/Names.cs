using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bellwether.Core;

/// <summary>
/// What a dataset, signal, model or location is called. Each kind is text in JSON and sorts the same in every culture,
/// and none converts to another, so two cannot change places in a call.
/// </summary>
internal abstract record Name(string Value) : IComparable<Name>
{
    [return: NotNullIfNotNull(nameof(name))]
    public static implicit operator string?(Name? name) => name?.Value;

    public int CompareTo(Name? other) => string.CompareOrdinal(Value, other?.Value);

    public sealed override string ToString() => Value;
}

/// <summary>Any can be asked for, but only a valid one is stored.</summary>
[JsonConverter(typeof(NameConverter))]
internal sealed record DatasetName(string Value) : Name(Value)
{
    public bool IsValid =>
        Value.Length is > 0 and <= 50 && Value.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-');

    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator DatasetName?(string? value) => value is null ? null : new(value);
}

/// <summary>The signal that is forecast.</summary>
[JsonConverter(typeof(NameConverter))]
internal sealed record TargetName(string Value) : Name(Value)
{
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator TargetName?(string? value) => value is null ? null : new(value);
}

/// <summary>A method, such as <c>pooled</c>.</summary>
[JsonConverter(typeof(NameConverter))]
internal sealed record ModelName(string Value) : Name(Value)
{
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator ModelName?(string? value) => value is null ? null : new(value);
}

/// <summary>A location as it is stored, or as a caller wrote it.</summary>
[JsonConverter(typeof(NameConverter))]
internal sealed record LocationCode(string Value) : Name(Value)
{
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator LocationCode?(string? value) => value is null ? null : new(value);
}

internal sealed class NameConverter : JsonConverter<Name>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(Name));

    public override Name Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        (Name)Activator.CreateInstance(typeToConvert, reader.GetString())!;

    public override void Write(Utf8JsonWriter writer, Name value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Value);
}
