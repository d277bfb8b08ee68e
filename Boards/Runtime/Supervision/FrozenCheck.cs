namespace Dwell.Runtime.Supervision;

/// <summary>
/// Notices a sensor that repeats one value. A quiet plant behind a coarse sensor does that too, so the time counts
/// only while the reading should move: the output has moved since, or is pinned, or its noise stopped dead.
/// <see cref="Supervisor.Check"/> records each change of the reading in the public fields.
/// </summary>
internal sealed class FrozenCheck
{
    /// <summary>The weight of one sample in <see cref="Reversals"/>.</summary>
    public const float Weight = 1f / 32;

    private const float OutputMovePercent = 10;

    /// <summary>Samples until the trip; 0 for never.</summary>
    public int LimitSamples;

    /// <summary>The reading that is being repeated, the change that led to it, and the demand that followed it.</summary>
    public float Value, LastChange, OutputThen;

    /// <summary>The repeats that count; -1 straight after a change.</summary>
    public int Repeats;

    /// <summary>
    /// The share of about the last 32 samples that reversed the reading's direction. Plain noise gives 2/3, a trend 0.
    /// A return to the value before does not count: a quiet reading flickers so at the edge of a sensor step, and then stops.
    /// </summary>
    public float Reversals;

    private bool _stoppedDead;

    public void Start(float reading, float output)
    {
        Value = reading;
        OutputThen = output;
        Reversals = LastChange = Repeats = 0;
        _stoppedDead = false;
    }

    /// <summary>The signal may have stopped dead because pulses did.</summary>
    public void Excuse()
    {
        _stoppedDead = false;
        Reversals = 0;
        Repeats = Repeats < 0 ? 0 : Repeats;
    }

    /// <summary>Takes a sample that repeats <see cref="Value"/>.</summary>
    /// <param name="output">The demand.</param>
    /// <param name="error">The distance from the setpoint; <see cref="float.MaxValue"/> while none is in use.</param>
    /// <param name="pinned">The output is at its top.</param>
    /// <param name="fallsShort">The law is well short of its setpoint.</param>
    /// <param name="expectResponse">False while an experiment judges the plant's response itself.</param>
    public bool Trips(float output, float error, bool pinned, bool fallsShort, bool expectResponse)
    {
        float step = LastChange < 0 ? -LastChange : LastChange;
        if (Repeats < 0)
        {
            // A computed reading may flicker in the float's last digits as it settles, which is no noise.
            _stoppedDead = Reversals > 0.15f && step > 1e-6f * (Value < 0 ? -Value : Value);
            Repeats = 0;
        }

        if (Reversals > 0.01f)
        {
            Reversals *= 1 - Weight;
        }

        // A law that has landed on its setpoint may go on moving the output, in order that the reading does not move.
        bool moved = output - OutputThen is >= OutputMovePercent or <= -OutputMovePercent;
        bool driven = expectResponse && (pinned ? fallsShort || moved : moved && (error > step || error < -step));
        return output > 0 && (driven || _stoppedDead) && LimitSamples > 0 && ++Repeats >= LimitSamples;
    }
}
