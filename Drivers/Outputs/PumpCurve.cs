namespace Dwell.Drivers.Outputs;

/// <summary>A pump's measured flow against its PWM duty: three points joined by straight lines. Flows share any one unit.</summary>
/// <param name="deadBand">The lowest duty, 0 to 1, at which the pump runs reliably.</param>
/// <param name="minFlow">The flow at that duty.</param>
/// <param name="midFlow">The flow half way from there to full duty; above <paramref name="minFlow"/>.</param>
/// <param name="maxFlow">The flow at full duty; above <paramref name="midFlow"/>.</param>
public sealed class PumpCurve(float deadBand, float minFlow, float midFlow, float maxFlow)
{
    public readonly float DeadBand = deadBand, MinFlow = minFlow;

    /// <summary>How far from the dead band to full duty, 0 to 1, a flow of at least <see cref="MinFlow"/> is.</summary>
    public double Speed(double flow)
    {
        double halves = flow < midFlow ? (flow - MinFlow) / (midFlow - MinFlow) : 1 + (flow - midFlow) / (maxFlow - midFlow);
        return halves >= 2 ? 1 : halves / 2;
    }
}
