namespace Bellwether.Formats.Containers;

/// <summary>
/// A file's rows as cells of text, read once from top to bottom. Titles, header and notes are rows like any other.
/// </summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The columns' names, in a format that keeps them apart from the rows.</summary>
    public virtual IReadOnlyList<string>? Names => null;

    /// <summary>The current row's line, counted from 1.</summary>
    public abstract int Line { get; }

    public abstract int Width { get; }

    /// <summary>A cell without the spaces around it.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>
    /// Whether the file stores a cell as a number, so that its point is a decimal point whatever the language.
    /// </summary>
    public virtual bool IsNumber(int column) => false;

    public abstract bool MoveNext();

    public string[] ToArray() => [.. Enumerable.Range(0, Width).Select(column => this[column].ToString())];

    public virtual void Dispose() { }
}
