namespace Bellwether.Core.Signals;

/// <summary>A dataset's signals, and those that can be derived from them.</summary>
internal sealed class SignalCatalog
{
    /// <summary>The name of the rise in cases over seven days, which any dataset with cases has.</summary>
    public const string CaseRise = "case-rise";

    private readonly Dictionary<string, Signal> _byName;

    public SignalCatalog(IEnumerable<Signal> published)
    {
        Published = [.. published.OrderBy(signal => signal.Name, StringComparer.Ordinal)];
        _byName = Published.ToDictionary(signal => signal.Name);
        foreach (var derived in Published.Select(signal => signal.InOtherForm()).OfType<Signal>())
        {
            _byName.TryAdd(derived.Name, derived);
        }

        _byName.TryAdd(CaseRise, new(CaseRise, Measure.Rise));
    }

    public IReadOnlyList<Signal> Published { get; }

    /// <summary>Each published signal once, a running total as its counts.</summary>
    public IEnumerable<Signal> WithoutTotals => Published.Select(signal => this[CountOf(signal.Name)]).Distinct();

    /// <summary>A name that the dataset lacks has no values, so it is described as a plain count.</summary>
    public Signal this[string name] => _byName.GetValueOrDefault(name) ?? new(name);

    /// <summary>The counts of a running total; any other signal itself.</summary>
    public string CountOf(string name) => this[name].Measure == Measure.Total ? OtherFormOf(name) ?? name : name;

    /// <summary>The running total of a count; any other signal itself.</summary>
    public string TotalOf(string name) => this[name].Measure == Measure.Count ? OtherFormOf(name) ?? name : name;

    /// <summary>The signal itself, then those that it can be derived from.</summary>
    public IReadOnlyList<string> FormsOf(string name)
    {
        if (this[name].Measure == Measure.Rise && Find(Role.Cases) is { } cases)
        {
            return [name, TotalOf(cases.Name), cases.Name];
        }

        return OtherFormOf(name) is { } other ? [name, other] : [name];
    }

    /// <summary>
    /// The count or census that has a role: <paramref name="target"/> if it does, else one of the same disease. Of
    /// several, the one with the shortest name is taken, since a longer name commonly marks a subset.
    /// </summary>
    public Signal? Find(Role role, string? target = null) =>
        WithRole(role, target).FirstOrDefault(signal => signal.IsAdditive);

    /// <summary>The signals of any measure that have a role, in the order of <see cref="Find"/>.</summary>
    public IEnumerable<Signal> WithRole(Role role, string? target = null)
    {
        var wanted = target is null ? null : this[CountOf(target)];
        var diseases = Published.Select(signal => signal.Disease).OfType<string>().Distinct().ToList();
        var disease = wanted?.Disease ?? (diseases is [var only] ? only : null);
        return from signal in WithoutTotals
            where signal.Role == role && (signal.Disease is null || signal.Disease == disease)
            orderby signal != wanted, signal.Disease != wanted?.Disease, signal.Name.Length
            select signal;
    }

    // A correction may have made two stored signals the same kind, and then neither gives the other.
    private string? OtherFormOf(string name) =>
        this[name].InOtherForm() is { } other && this[other.Name].Measure == other.Measure ? other.Name : null;
}
