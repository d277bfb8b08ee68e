using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Analog;

/// <summary>
/// The microcontroller's own converter, in volts. Each poll converts once, and a reading is the mean of the conversions
/// since the last one, so oversampling costs no single pass much and averages over mains hum. The mean goes through the
/// converter's curve, which straightens the ESP32's.
/// </summary>
public sealed class OnChipAdc : Sensor
{
    private const int Counts = 4096, MaxConversions = 1024;

    private readonly IAdcChannel channel;
    private readonly short[] curveMillivolts;
    private readonly int minMillivolts, maxMillivolts;
    private int sum, conversions;

    /// <param name="channel">The converter.</param>
    /// <param name="curveMillivolts">The voltage at two or more equally spaced counts from 0 to 4096.</param>
    /// <param name="minMillivolts">The lowest voltage that it measures well.</param>
    /// <param name="maxMillivolts">The highest.</param>
    public OnChipAdc(IAdcChannel channel, short[] curveMillivolts, int minMillivolts, int maxMillivolts)
    {
        this.channel = channel;
        this.curveMillivolts = curveMillivolts;
        this.minMillivolts = minMillivolts;
        this.maxMillivolts = maxMillivolts;
        NeedsPolling = true;
    }

    public override void Poll(int nowMs)
    {
        // Nobody is reading: forget the old half before the sum can overflow.
        if (conversions == MaxConversions)
        {
            sum >>= 1;
            conversions >>= 1;
        }

        sum += channel.Read();
        conversions++;
    }

    public override SensorFault Read(int nowMs)
    {
        if (conversions == 0)
        {
            Poll(nowMs);
        }

        float count = (float)sum / conversions;
        sum = conversions = 0;
        if (count < 0 || count > Counts - 1.5f)
        {
            return SensorFault.OverRange;
        }

        short[] curve = curveMillivolts;
        float position = count * (curve.Length - 1) / Counts;
        int below = (int)position;
        int start = curve[below];
        float millivolts = start + (position - below) * (curve[below + 1] - start);
        bool under = millivolts < minMillivolts;
        Value = (under ? minMillivolts : millivolts) / 1000;
        return under ? SensorFault.UnderRange : millivolts > maxMillivolts ? SensorFault.OverRange : SensorFault.None;
    }
}
