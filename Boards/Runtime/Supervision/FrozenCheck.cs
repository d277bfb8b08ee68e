namespace Dwell.Runtime.Supervision;

/// <summary>
/// Notices a sensor that repeats one value. A quiet plant behind a coarse sensor does that too, so the time counts
/// only while the reading should move: the output has moved since, or is pinned, or its noise stopped dead.
/// </summary>
internal sealed class FrozenCheck
{
    private const float OutputMovePercent = 10;

    /// <summary>Samples until the trip; 0 for never.</summary>
    public int LimitSamples;

    /// <summary>The reading that is being repeated.</summary>
    public float Value;

    private float _outputThen;

    // The repeats that count; -1 straight after a change.
    private int _samples;

    // The share of about the last 32 samples that reversed the reading's direction. Plain noise gives 2/3, a trend 0.
    private float _reversals;
    private float _lastChange;
    private bool _stoppedDead;

    public void Start(float reading, float output)
    {
        Value = reading;
        _outputThen = output;
        _reversals = _lastChange = _samples = 0;
        _stoppedDead = false;
    }

    /// <summary>The signal may have stopped dead because pulses did.</summary>
    public void Excuse()
    {
        _stoppedDead = false;
        _samples = _samples < 0 ? 0 : _samples;
    }

    /// <summary>Takes a reading that differs from <see cref="Value"/>, with the demand that follows it.</summary>
    public void Moved(float reading, float output)
    {
        _reversals = _reversals * (31f / 32) + (_lastChange * (_lastChange = reading - Value) < 0 ? 1f / 32 : 0);
        Value = reading;
        _outputThen = output;
        _samples = -1;
    }

    /// <summary>Takes a sample that repeats <see cref="Value"/>.</summary>
    /// <param name="output">The demand.</param>
    /// <param name="error">The distance from the setpoint; <see cref="float.MaxValue"/> while none is in use.</param>
    /// <param name="pinned">The output is at its top.</param>
    /// <param name="fallsShort">The law is well short of its setpoint.</param>
    /// <param name="expectResponse">False while an experiment judges the plant's response itself.</param>
    public bool Trips(float output, float error, bool pinned, bool fallsShort, bool expectResponse)
    {
        float step = _lastChange < 0 ? -_lastChange : _lastChange;
        if (_samples < 0)
        {
            // A computed reading may flicker in the float's last digits as it settles, which is no noise.
            _stoppedDead = _reversals > 0.35f && step > 1e-6f * (Value < 0 ? -Value : Value);
            _samples = 0;
        }

        if (_reversals > 0.01f)
        {
            _reversals *= 31f / 32;
        }

        // A law that has landed on its setpoint may go on moving the output, in order that the reading does not move.
        bool moved = output - _outputThen is >= OutputMovePercent or <= -OutputMovePercent;
        bool driven = expectResponse && (pinned ? fallsShort || moved : moved && (error > step || error < -step));
        return output > 0 && (driven || _stoppedDead) && LimitSamples > 0 && ++_samples >= LimitSamples;
    }
}
