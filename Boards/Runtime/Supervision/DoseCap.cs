namespace Dwell.Runtime.Supervision;

/// <summary>
/// Caps the output within any window of time. The window is kept as eight slices plus the one being filled, so the
/// sum covers up to an eighth more than the window and errs on the safe side.
/// </summary>
internal sealed class DoseCap
{
    private const int Slices = 8;

    // Doses are in hundredths of a percent times milliseconds, which sum exactly.
    private const double UnitsPerSecond = 1e7;

    private readonly long[] _slices = new long[Slices + 1];
    private long _total;
    private long _limit;
    private int _sliceMs;
    private int _elapsedMs;
    private int _current;

    public float Seconds => (float)(_total / UnitsPerSecond);

    /// <summary>True while less than a tenth of the cap is free.</summary>
    public bool NearlyFull => _total * 10 > _limit * 9;

    public void Configure(float limitSeconds, float windowSeconds)
    {
        _limit = (long)(limitSeconds * UnitsPerSecond);
        _sliceMs = (int)(windowSeconds * (1000.0 / Slices));
    }

    /// <summary>Books an output for the coming period.</summary>
    /// <returns>False, with nothing booked, when that would pass the cap.</returns>
    public bool Allows(float output, int periodMs)
    {
        long dose = (long)(int)(output * 100 + 0.5f) * periodMs;
        bool allowed = dose == 0 || _total + dose <= _limit;
        if (allowed)
        {
            _slices[_current] += dose;
            _total += dose;
        }

        _elapsedMs += periodMs;
        for (int i = 0; i <= Slices && _elapsedMs >= _sliceMs; i++)
        {
            _elapsedMs -= _sliceMs;
            _current = _current == Slices ? 0 : _current + 1;
            _total -= _slices[_current];
            _slices[_current] = 0;
        }

        _elapsedMs %= _sliceMs;
        return allowed;
    }
}
