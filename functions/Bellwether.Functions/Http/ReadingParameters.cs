using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Functions.Http;

/// <summary>
/// The flags that say how to read a file, as a request's parameters: --date-order is dateOrder, or date-order.
/// </summary>
internal static class ReadingParameters
{
    private static readonly Dictionary<string, PropertyInfo> Parts = typeof(Mapping)
        .GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(part => part.Name != nameof(Mapping.FormatVersion))
        .ToDictionary(part =>
            JsonNamingPolicy.CamelCase.ConvertName(IsList(part) ? part.Name.TrimEnd('s') : part.Name)
        );

    public static IEnumerable<string> Names => Parts.Keys;

    public static Mapping Of(Call call)
    {
        var mapping = new JsonObject();
        foreach (var (name, part) in Parts.Where(pair => call.Texts(pair.Key).Count > 0))
        {
            var type = Nullable.GetUnderlyingType(part.PropertyType);
            mapping[JsonNamingPolicy.CamelCase.ConvertName(part.Name)] =
                IsList(part) ? new JsonArray([.. call.Texts(name).Select(text => JsonValue.Create(text))])
                : type == typeof(int) ? call.Whole(name)
                : type is { IsEnum: true } ? Choice(call.Text(name)!, name, type)
                : name == "signal" ? Text.Hyphenated(call.Text(name)!)
                : call.Text(name);
        }

        return
            Json.Read<Mapping>(Json.Write(mapping))
                is { HeaderLine: not 0, Population: not 0, Year: null or (>= 1900 and < 2200) } read
            ? read
            : throw BellwetherException.WrongCall("year", "headerLine and population begin at 1, and year at 1900.");
    }

    private static bool IsList(PropertyInfo part) => part.PropertyType == typeof(IReadOnlyList<string>);

    private static string Choice(string text, string name, Type choices)
    {
        var names = Array.ConvertAll(Enum.GetNames(choices), JsonNamingPolicy.KebabCaseLower.ConvertName);
        return names.Contains(text) ? text : throw BellwetherException.Unknown(Fault.WrongCall, name, text, names);
    }
}
