using System.Globalization;

namespace Bellwether.Core;

/// <summary>
/// A model's <c>KEY=VALUE</c> settings. Each is declared where it is read, with its default and range;
/// <see cref="Check"/> then reports every fault at once, unknown keys included.
/// </summary>
internal sealed class Settings(IReadOnlyDictionary<string, string> given)
{
    private readonly SortedDictionary<string, string> _effective = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _defaults = [];
    private readonly List<string> _faults = [];
    private readonly HashSet<string> _retired = [];

    /// <summary>Every setting read so far, defaults included: what a model version records.</summary>
    public IReadOnlyDictionary<string, string> Effective => _effective;

    /// <summary>Those that were given, still do something, and are not at their defaults.</summary>
    public IReadOnlyDictionary<string, string> Changed =>
        given
            .Where(pair =>
                _effective.TryGetValue(pair.Key, out var value) && value != _defaults.GetValueOrDefault(pair.Key)
            )
            .ToDictionary();

    public bool IsGiven(string key) => given.ContainsKey(key);

    public double Number(string key, double fallback, double min, double max) =>
        Read(key, fallback, min, max, whole: false);

    /// <summary>Null for <c>auto</c>, the default, which is worked out from the data at each training.</summary>
    public double? NumberOrAuto(string key, double min, double max) =>
        TextOf(key, "auto") == "auto" ? null : Parse(key, min, min, max, whole: false);

    public int Whole(string key, int fallback, int min, int max) => (int)Read(key, fallback, min, max, whole: true);

    public bool Flag(string key, bool fallback) => OneOf(key, fallback ? "true" : "false", ["true", "false"]) == "true";

    public T Choice<T>(string key, T fallback)
        where T : struct, Enum =>
        Text.ParseName<T>(OneOf(key, fallback.Name(), [.. Enum.GetValues<T>().Select(Text.Name)]), key);

    /// <summary>Comma-separated names; <c>none</c> is the empty list, and <c>auto</c>, the default, is null.</summary>
    public IReadOnlyList<string>? Names(string key) =>
        TextOf(key, "auto") switch
        {
            "auto" => null,
            "none" => [],
            var names =>
            [
                .. names.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct(),
            ],
        };

    /// <summary>Free text, such as a file's name; null if it is not given.</summary>
    public string? Words(string key) => TextOf(key, "none") is var text and not "none" ? text : null;

    /// <summary>The settings of a part, which begin with its prefix, and which that part checks.</summary>
    public IReadOnlyDictionary<string, string> Under(string prefix) =>
        given
            .Where(pair => pair.Key.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(pair => pair.Key[prefix.Length..], pair => _effective[pair.Key] = pair.Value);

    /// <summary>Accepts settings that no longer do anything. True if one was given as anything but 0 or auto.</summary>
    public bool Retired(params string[] keys)
    {
        _retired.UnionWith(keys);
        return keys.Any(key => given.GetValueOrDefault(key, "0") is not ("0" or "auto"));
    }

    public void Check()
    {
        var unknown = given
            .Keys.Except(_retired)
            .Where(key => !_effective.ContainsKey(key))
            .Order(StringComparer.Ordinal)
            .ToList();
        if (unknown.Count > 0)
        {
            _faults.Add(
                $"Unknown setting '{string.Join("', '", unknown)}'. This model takes: "
                    + $"{string.Join(", ", _effective.Keys)}."
            );
        }

        if (_faults.Count > 0)
        {
            throw BellwetherException.WrongCall("set", string.Join(' ', _faults));
        }
    }

    private string TextOf(string key, string fallback) =>
        _effective[key] = given.GetValueOrDefault(key, _defaults[key] = fallback);

    private double Read(string key, double fallback, double min, double max, bool whole)
    {
        _defaults[key] = Text.Exact(fallback);
        return Parse(key, fallback, min, max, whole);
    }

    private double Parse(string key, double fallback, double min, double max, bool whole)
    {
        var value = fallback;
        if (
            given.TryGetValue(key, out var text)
            && !(
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                && value >= min
                && value <= max
                && (!whole || double.IsInteger(value))
            )
        )
        {
            _faults.Add(
                $"Setting '{key}' must be a {(whole ? "whole " : "")}number from {Text.Exact(min)} to "
                    + $"{Text.Exact(max)}, not '{text}'."
            );
            value = fallback;
        }

        _effective[key] = Text.Exact(value);
        return value;
    }

    private string OneOf(string key, string fallback, string[] choices)
    {
        var value = TextOf(key, fallback);
        if (!choices.Contains(value))
        {
            _faults.Add($"Setting '{key}' must be one of {string.Join(", ", choices)}, not '{value}'.");
            value = fallback;
        }

        return _effective[key] = value;
    }
}
