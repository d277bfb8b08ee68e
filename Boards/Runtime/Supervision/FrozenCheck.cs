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
    public void Excuse() => _stoppedDead = false;

    /// <param name="reading">The process value.</param>
    /// <param name="output">The demand.</param>
    /// <param name="pinned">The law is at full output and short of its setpoint.</param>
    /// <param name="expectResponse">False while an experiment judges the plant's response itself.</param>
    public bool Trips(float reading, float output, bool pinned, bool expectResponse)
    {
        float size = reading > Value ? reading - Value : Value - reading;
        if (size > 0)
        {
            _activity += (1 - _activity) * (1f / 64);
            _recentSize += (size - _recentSize) * 0.25f;
            _usualSize += (size - _usualSize) * (1f / 32);

            // A settling signal fades away, down to the float's last digit. One that is lively to the end has been cut off.
            _stoppedDead = _activity > 0.6f && _recentSize > 0.4f * _usualSize && _usualSize > 1e-6f * (reading < 0 ? -reading : reading);
            Value = reading;
            _outputThen = output;
            _samples = 0;
            return false;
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
