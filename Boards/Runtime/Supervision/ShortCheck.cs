namespace Dwell.Runtime.Supervision;

/// <summary>
/// Notices power that flows at 0 % demand. Stored heat and exotherms also lift the reading, but they run out, so the
/// climb must be both large and unbroken: each of the last three thirds of the time must add a thirtieth of it.
/// A quick plant tops out sooner than that, so once the whole climb is made, a third in which it holds counts too.
/// </summary>
internal sealed class ShortCheck
{
    private const int Parts = 3;

    public int LimitSamples;
    public float Climb;

    /// <summary>Set while the output is on, or a rise is wanted. The next <see cref="Trips"/> starts afresh.</summary>
    public bool Resting = true;

    private float _base;
    private float _partStart;
    private int _samples;
    private int _risingParts;
    private bool _tripped;

    /// <summary>True from a trip until the reading has stopped climbing for a third of the time.</summary>
    public bool Climbing => _tripped && !Resting;

    /// <param name="level">The smoothed reading.</param>
    /// <param name="wanted">The reading is at its setpoint, where a plant without losses stays at 0 %.</param>
    public bool Trips(float level, bool wanted)
    {
        if (Resting)
        {
            _base = _partStart = level;
            _samples = _risingParts = 0;
            Resting = false;
        }
        else if (level < _base)
        {
            _base = level;
        }

        if (++_samples * Parts >= LimitSamples)
        {
            bool risen = !_tripped && !wanted && level - _base >= Climb;
            if (LimitSamples == 0 || level - _partStart < Climb * (risen ? -0.01f : 1f / 30))
            {
                Resting = true;
                return false;
            }

            _risingParts++;
            _partStart = level;
            _samples = 0;
        }

        return _tripped = _risingParts >= Parts && level - _base >= Climb && level >= _partStart;
    }
}
