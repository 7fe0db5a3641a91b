namespace Bellwether.Formats.Hubverse;

/// <summary>
/// What a row of a hub file forecasts: the text in each of the hub's task columns, empty where one does not apply.
/// </summary>
internal sealed record HubTask(IReadOnlyList<string> Columns, IReadOnlyList<string> Values)
{
    public const string TargetColumn = "target";
    public const string HorizonColumn = "horizon";
    public const string LocationColumn = "location";

    /// <summary>The names under which hubs give a round's date, commonest first.</summary>
    public static readonly string[] RoundColumns = ["reference_date", "origin_date", "forecast_date"];

    /// <summary>The names under which hubs give the last day of the period that is forecast.</summary>
    public static readonly string[] EndColumns = ["target_end_date", "target_date"];

    /// <summary>The task columns of CDC's hubs, which are also those of our own CSV files.</summary>
    public static readonly string[] UsualColumns =
    [
        RoundColumns[0],
        TargetColumn,
        HorizonColumn,
        EndColumns[0],
        LocationColumn,
    ];

    public string Target => this[TargetColumn];

    public string Horizon => this[HorizonColumn];

    public string Location => this[LocationColumn];

    public string EndDate => FirstOf(EndColumns);

    /// <summary>Empty for a column that the hub does not have.</summary>
    public string this[string column] => Columns.Zip(Values).FirstOrDefault(cell => cell.First == column).Second ?? "";

    public string FirstOf(IEnumerable<string> columns) =>
        columns.Select(column => this[column]).FirstOrDefault(value => value != "", "");

    /// <summary>A key that is the same for tasks that agree in these columns.</summary>
    public string KeyIn(IEnumerable<string> columns) => string.Join('\n', columns.Select(column => this[column]));

    public bool Equals(HubTask? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);

    public override string ToString()
    {
        var place = Location == "" ? "" : $" for {Location}";
        var horizon = Horizon == "" ? "" : $" at horizon {Horizon}";
        return $"'{Target}'{place}{horizon}";
    }
}
