namespace Dwell.Drivers.Ph;

/// <summary>
/// Finds a probe's response from two or three buffers, each at its own temperature. They are kept sorted by pH, so the
/// order in which they come cannot matter, and a buffer that comes again replaces its earlier measurement.
/// </summary>
public sealed class PhCalibration
{
    public const float MinSpacing = 1.5f;

    // A buffer's pH moves about this much over the temperatures on its label.
    private const float SameBuffer = 0.3f;

    private readonly float[] ph = new float[3], idealMillivolts = new float[3], measuredMillivolts = new float[3];

    public int Count { get; private set; }

    /// <param name="bufferPh">The buffer's pH at its present temperature.</param>
    /// <param name="millivolts">The electrode's voltage in it.</param>
    /// <param name="celsius">Its temperature.</param>
    public BufferProblem Add(float bufferPh, float millivolts, float celsius)
    {
        int place = 0;
        bool repeat = false;
        for (int i = 0; i < Count; i++)
        {
            float gap = bufferPh > ph[i] ? bufferPh - ph[i] : ph[i] - bufferPh;
            if (gap > SameBuffer && gap < MinSpacing)
            {
                return BufferProblem.TooClose;
            }

            repeat |= gap <= SameBuffer;
            place += gap > SameBuffer && ph[i] < bufferPh ? 1 : 0;
        }

        if (!repeat && Count == 3)
        {
            return BufferProblem.TooMany;
        }

        int count = repeat ? Count : Count + 1;
        if (count == 3 && ((place == 0 ? bufferPh : ph[0]) > 6 || (place == 2 ? bufferPh : ph[Count - 1]) < 8))
        {
            return BufferProblem.OneSided;
        }

        for (int i = Count; !repeat && i > place; i--)
        {
            ph[i] = ph[i - 1];
            idealMillivolts[i] = idealMillivolts[i - 1];
            measuredMillivolts[i] = measuredMillivolts[i - 1];
        }

        Count = count;
        ph[place] = bufferPh;
        idealMillivolts[place] = (7 - bufferPh) * PhProbe.MillivoltsPerPhKelvin * (celsius + PhProbe.KelvinAtZeroCelsius);
        measuredMillivolts[place] = millivolts;
        return BufferProblem.None;
    }

    /// <summary>The response that passes through every buffer, healthy or not. Null when they do not determine one.</summary>
    public PhResponse? Solve()
    {
        // E = offset + slope × ideal. Of three buffers, the two on one side of pH 7 give the offset and that side's slope.
        int first = Count == 3 && ph[1] >= 7 ? 1 : 0;
        float span = idealMillivolts[first] - idealMillivolts[first + 1];
        if (Count < 2 || span < 1)
        {
            return null;
        }

        float slope = (measuredMillivolts[first] - measuredMillivolts[first + 1]) / span;
        float offset = measuredMillivolts[first] - slope * idealMillivolts[first];
        if (Count == 2)
        {
            return new PhResponse(offset, slope, slope);
        }

        int lone = first == 0 ? 2 : 0;
        float otherSlope = (measuredMillivolts[lone] - offset) / idealMillivolts[lone];
        return first == 0 ? new PhResponse(offset, slope, otherSlope) : new PhResponse(offset, otherSlope, slope);
    }
}
