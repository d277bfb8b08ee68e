namespace Dwell.Drivers.Conditioning;

/// <summary>
/// Holds the previous value over a jump that does not last. Unlike a median it does not delay an ordinary reading.
/// </summary>
/// <param name="threshold">The largest change between two readings that is believed at once.</param>
public sealed class SpikeRejector(float threshold)
{
    /// <summary>A jump that lasts this long is real.</summary>
    public const int LongestSpikeMs = 600;

    private float accepted;
    private int heldMs = -1;

    public void Reset(float value)
    {
        accepted = value;
        heldMs = -1;
    }

    public float Step(float value, int elapsedMs)
    {
        float jump = value - accepted;
        if (jump > threshold || jump < -threshold)
        {
            // While the jumps go on, as in a fast ramp, the time keeps its limit and each is believed.
            heldMs = heldMs < 0 ? 0 : heldMs < LongestSpikeMs ? heldMs + elapsedMs : heldMs;
            if (heldMs < LongestSpikeMs)
            {
                return accepted;
            }
        }
        else
        {
            heldMs = -1;
        }

        return accepted = value;
    }
}
