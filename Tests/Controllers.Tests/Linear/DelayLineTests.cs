using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Tests.Linear;

public class DelayLineTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(8.25f)]
    [InlineData(62)]
    public void A_delay_that_fits_is_exact(float delay)
    {
        var line = new DelayLine(delay, 64);
        float[] signal = [.. Enumerable.Range(0, 300).Select(k => (float)(k * k % 17))];
        int whole = (int)delay;
        for (int k = 0; k < signal.Length; k++)
        {
            float newer = signal.ElementAtOrDefault(k - whole);
            float older = signal.ElementAtOrDefault(k - whole - 1);
            Assert.Equal(newer + (delay - whole) * (older - newer), line.Step(signal[k]), 1e-5f);
        }
    }

    [Theory]
    [InlineData(63)]
    [InlineData(125.9f)]
    [InlineData(5000.5f)]
    public void A_long_delay_keeps_a_ramp(float delay)
    {
        var line = new DelayLine(delay, 64);
        for (int k = 0; k < 3 * delay; k++)
        {
            float delayed = line.Step(k);
            if (k > 1.1 * delay)
            {
                Assert.Equal(k - delay, delayed, 0.01f);
            }
        }
    }

    [Fact]
    public void A_long_delay_keeps_the_area_and_time_of_a_pulse()
    {
        var line = new DelayLine(5000, 128);
        double area = 0, moment = 0;
        for (int k = 0; k < 6000; k++)
        {
            float delayed = line.Step(k == 7 ? 1 : 0);
            area += delayed;
            moment += k * (double)delayed;
        }

        Assert.Equal(1, area, 1e-5);
        Assert.InRange(moment, 5007 - 20, 5007 + 20);
    }

    [Theory]
    [InlineData(20, 12)]
    [InlineData(1000, 990)]
    [InlineData(1000, 400)]
    public void A_copy_continues_the_past_at_its_own_delay(float before, float after)
    {
        var old = new DelayLine(before, 64);
        for (int k = 0; k < 2003; k++)
        {
            old.Step(k);
        }

        var copy = new DelayLine(after, 64);
        copy.CopyFrom(old, 2, 5);

        Assert.Equal(2 * (2003 - after) + 5, copy.Step(2 * 2003 + 5), 0.01f);
    }
}
