namespace Dwell.Controllers.Apc;

/// <summary>
/// The two-part reference of eqs 26-28: yd = yd1 + yd2, where yd1 closes on the setpoint r and yd2 integrates r - y
/// once the reading has come near. It keeps the gap r - yd1, because yd1 itself would stall short of r in float.
/// </summary>
public sealed class ReferenceTrajectory(ApcSettings settings, int blockSamples)
{
    /// <summary>c1 of eq 27.</summary>
    public readonly float Decay =
        settings.ApproachSeconds > 4 * settings.PeriodSeconds ? 1 - 4 * settings.PeriodSeconds / settings.ApproachSeconds : 0;

    /// <summary>D.</summary>
    public readonly float Band = settings.Band;

    /// <summary>r.</summary>
    public float Setpoint;

    /// <summary>r - yd1.</summary>
    public float Gap;

    /// <summary>yd2.</summary>
    public float Offset;

    /// <summary>How far yd2 would move in a virtual period at the present error.</summary>
    public float Rise;

    /// <summary>Whether the reading has been within the band of this setpoint, or the approach is long over.</summary>
    public bool Arrived;

    /// <summary>Set by a restart, for the caller to clear.</summary>
    public bool Restarted;

    private readonly float _integration = settings.OffsetSeconds > 0 ? 4 * settings.PeriodSeconds / settings.OffsetSeconds : 0;
    private readonly int _blockSamples = blockSamples;
    private readonly float _restartMargin = settings.RestartMargin;

    /// <summary>Starts at the reading.</summary>
    public void Start(float setpoint, float reading)
    {
        Setpoint = setpoint;
        Gap = setpoint - reading;
        Offset = 0;
        Arrived = Gap <= Band && Gap >= -Band;
        Rise = Arrived ? _integration * Gap * _blockSamples : 0;
    }

    /// <summary>Moves on by one sample.</summary>
    /// <param name="setpoint">r.</param>
    /// <param name="reading">y.</param>
    /// <param name="withheld">Positive when the plant got less than was last asked for, negative when more, else 0.</param>
    public void Step(float setpoint, float reading, float withheld)
    {
        float error = setpoint - reading;
        float gap = (Gap + (setpoint - Setpoint)) * Decay;
        if (!Arrived || setpoint != Setpoint)
        {
            // A poor model may hold the reading outside the band for good, so the wait ends with the approach.
            Arrived = (error <= Band && error >= -Band) || (setpoint == Setpoint && 100 * gap < Band && -100 * gap < Band);
            Setpoint = setpoint;

            // Section 4.3: hydration heat has carried the liquid past the trajectory, and waiting for it would waste time.
            if (_restartMargin > 0 && gap > 0 && gap - error > _restartMargin)
            {
                gap = error > 0 ? error : 0;
                Restarted = true;
            }
        }

        Gap = gap > 1e-9f || gap < -1e-9f ? gap : 0;
        float rise = Arrived ? _integration * error : 0;
        Rise = rise * _blockSamples;
        if (withheld * error <= 0)
        {
            Offset += rise;
        }
    }
}
