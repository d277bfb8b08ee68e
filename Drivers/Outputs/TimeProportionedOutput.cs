using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Outputs;

/// <summary>A solid-state relay, contactor or on/off pump on a plain pin.</summary>
/// <param name="pin">High is on.</param>
/// <param name="timing">The cycle and the minimum times.</param>
/// <param name="fullShare">The share of the time, up to 1, that a demand of 100 % is on.</param>
public sealed class TimeProportionedOutput(IDigitalOutput pin, PulseTiming timing, float fullShare) : Modulator(timing)
{
    private readonly double sharePerPercent = fullShare * (One / 100.0);

    protected override int Aim(float percent) => (int)(percent * sharePerPercent + 0.5);

    protected override void Write(int level) => pin.Write(level != 0);
}
