namespace Bellwether.Formats.Tables;

/// <summary>How a column's numbers follow one another from row to row.</summary>
internal struct Runs
{
    private const int FewestChanges = 5;

    // The rest are where it starts again, as weekdays do one time in seven.
    private const double LeastShareByOne = 0.8;

    private double _last;
    private int _length;
    private int _longest;
    private int _rows;
    private int _changes;
    private int _rises;
    private int _falls;

    /// <summary>A running total of few events rises by one too, but after uneven pauses.</summary>
    public readonly bool AreCounting =>
        _changes >= FewestChanges
        && Math.Max(_rises, _falls) >= LeastShareByOne * _changes
        && _longest <= 1.3 * _rows / (_changes + 1) + 0.5;

    public void Add(double value)
    {
        if (_rows++ > 0 && value != _last)
        {
            _changes++;
            _rises += value == _last + 1 ? 1 : 0;
            _falls += value == _last - 1 ? 1 : 0;
            _length = 0;
        }

        (_last, _longest) = (value, Math.Max(_longest, ++_length));
    }
}
