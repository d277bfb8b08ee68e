namespace Dwell.Runtime.Supervision;

/// <summary>
/// Notices power that flows at 0 % demand. Stored heat and exotherms also lift the reading, but they run out, so the
/// climb must be both large and unbroken: each of the last three thirds of the time must add a thirtieth of it.
/// </summary>
internal sealed class ShortCheck
{
    private const int Parts = 3;

    public int LimitSamples;
    public float Climb;

    /// <summary>True from a trip until the reading has stopped climbing for a third of the time.</summary>
    public bool Climbing;

    private float _base;
    private float _partStart;
    private int _samples;
    private int _risingParts;

    /// <summary>The output is on, or a rise to this level is wanted.</summary>
    public void Rest(float level)
    {
        _base = _partStart = level;
        _samples = _risingParts = 0;
        Climbing = false;
    }

    public bool Trips(float level)
    {
        if (level < _base)
        {
            _base = level;
        }

        if (++_samples * Parts >= LimitSamples)
        {
            if (LimitSamples == 0 || level - _partStart < Climb * (1f / 30))
            {
                Rest(level);
                return false;
            }

            _risingParts++;
            _partStart = level;
            _samples = 0;
        }

        return Climbing = _risingParts >= Parts && level - _base >= Climb && level >= _partStart;
    }
}
