namespace Bellwether.Models.Seir.Design;

/// <summary>
/// The days of one run, as indices into the inputs. Observations steer the state from <paramref name="Start"/> to
/// <paramref name="Origin"/>, and never after it.
/// </summary>
internal readonly record struct Window(int Start, int Origin, int End)
{
    public int Days => End - Start + 1;

    /// <summary>The origin, counted from the start.</summary>
    public int Forced => Origin - Start;
}
