namespace Dwell.Drivers.Analog;

/// <summary>One input of an <see cref="Ads1115"/>, in volts. A reading is its latest finished conversion.</summary>
public sealed class Ads1115Channel : Sensor
{
    internal readonly int Selection;
    internal readonly float VoltsPerCount;
    internal Ads1115Channel Next;
    internal SensorFault Fault = SensorFault.NotReady;

    private readonly Ads1115 chip;

    internal Ads1115Channel(Ads1115 chip, Ads1115Input input, int range)
    {
        this.chip = chip;
        Selection = (int)input << 4 | range << 1;
        VoltsPerCount = Ads1115.FullScaleVolts(range) / 32768;
        Next = this;
        NeedsPolling = true;
    }

    public override void Poll(int nowMs) => chip.Poll(nowMs);

    public override SensorFault Read(int nowMs) => Fault;
}
