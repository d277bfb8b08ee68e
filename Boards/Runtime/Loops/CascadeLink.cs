namespace Dwell.Runtime.Loops;

/// <summary>Joins an outer loop's output to an inner loop's setpoint, and carries anti-windup back.</summary>
internal sealed class CascadeLink(Loop outer, Loop inner)
{
    public readonly Loop Outer = outer;
    public readonly Loop Inner = inner;

    /// <summary>The inner setpoint that the outer loop asks for.</summary>
    public float Setpoint
    {
        get
        {
            float[] values = Inner.Values;
            float low = values[LoopParameters.CascadeLow];
            return low + (values[LoopParameters.CascadeHigh] - low) * 0.01f * Outer.Output;
        }
    }

    /// <summary>
    /// What the outer loop's plant really received. An inner loop at an output limit, or not in auto, does not
    /// deliver its setpoint, so its reading stands for it.
    /// </summary>
    public float Applied
    {
        get
        {
            float[] values = Inner.Values;
            bool follows = Inner.Mode == LoopMode.Auto
                && Inner.Output > values[LoopParameters.OutMin] && Inner.Output < values[LoopParameters.OutMax];
            return follows || !Inner.HasReading ? Outer.Output : AsPercent(Inner.Reading);
        }
    }

    /// <summary>The outer output that leaves the inner loop where it is.</summary>
    public float RestOutput => AsPercent(Inner.Mode == LoopMode.Auto || !Inner.HasReading ? Inner.Values[LoopParameters.Sp] : Inner.Reading);

    private float AsPercent(float innerValue)
    {
        float low = Inner.Values[LoopParameters.CascadeLow];
        float span = Inner.Values[LoopParameters.CascadeHigh] - low;
        float percent = span == 0 ? 0 : 100 * (innerValue - low) / span;
        return percent < 0 ? 0 : percent > 100 ? 100 : percent;
    }
}
