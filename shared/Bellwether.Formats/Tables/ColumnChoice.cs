namespace Bellwether.Formats.Tables;

internal static class ColumnChoice
{
    /// <summary>The first of some columns, or null. <c>FirstOrDefault</c> would give column 0 for none.</summary>
    public static int? FirstOrNull(this IEnumerable<int> columns) => columns.Cast<int?>().FirstOrDefault();
}
