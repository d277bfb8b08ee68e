namespace Dwell.Drivers.Conditioning;

/// <summary>A first-order lag for readings that come at uneven times.</summary>
/// <param name="timeConstantSeconds">Above 0.</param>
public sealed class LowPassFilter(float timeConstantSeconds)
{
    private readonly double perMillisecond = 0.001 / timeConstantSeconds;

    // In float, a slow filter near 1300 °C would stall a tenth of a degree short of its input.
    private double state;

    public void Reset(float value) => state = value;

    public float Step(float value, int elapsedMs)
    {
        // The gap shrinks by e^-x, taken as 1 / (1 + x + x²/2): stable for any step.
        double x = elapsedMs * perMillisecond;
        state = value + (state - value) / (1 + x * (1 + 0.5 * x));
        return (float)state;
    }
}
