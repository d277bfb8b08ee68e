namespace Dwell.Runtime.Supervision;

/// <summary>
/// Notices a sensor that repeats one value. A quiet plant behind a coarse sensor does that too, so the time counts
/// only while the reading should move: the output has moved since, or is pinned, or the signal stopped dead.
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

    // Running means over about 64, 4 and 32 samples: the share that changed, and the size of a change, recent and usual.
    private float _activity;
    private float _recentSize;
    private float _usualSize;
    private bool _stoppedDead;

    public void Start(float reading, float output)
    {
        Value = reading;
        _outputThen = output;
        _activity = _recentSize = _usualSize = _samples = 0;
        _stoppedDead = false;
    }

    /// <summary>The signal may have stopped dead because pulses did.</summary>
    public void Excuse()
    {
        _stoppedDead = false;
        _samples = _samples < 0 ? 0 : _samples;
    }

    /// <param name="reading">The process value.</param>
    /// <param name="output">The demand.</param>
    /// <param name="pinned">The law is at full output and short of its setpoint.</param>
    /// <param name="expectResponse">False while an experiment judges the plant's response itself.</param>
    public bool Trips(float reading, float output, bool pinned, bool expectResponse)
    {
        if (reading != Value)
        {
            float size = reading > Value ? reading - Value : Value - reading;
            _activity = _activity * (63f / 64) + 1f / 64;
            _recentSize = _recentSize * 0.75f + size * 0.25f;
            _usualSize = _usualSize * (31f / 32) + size * (1f / 32);
            Value = reading;
            _outputThen = output;
            _samples = -1;
            return false;
        }

        if (_samples < 0)
        {
            // A settling signal fades away, down to the float's last digit. One that is lively to the end has been cut off.
            _stoppedDead = _activity > 0.6f && _recentSize > 0.4f * _usualSize && _usualSize > 1e-6f * (reading < 0 ? -reading : reading);
            _samples = 0;
        }

        if (_activity > 0.01f)
        {
            _activity *= 63f / 64;
        }

        float moved = output - _outputThen;
        bool driven = expectResponse && (pinned || moved >= OutputMovePercent || moved <= -OutputMovePercent);
        return output > 0 && (driven || _stoppedDead) && LimitSamples > 0 && ++_samples >= LimitSamples;
    }
}
