using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Outputs;

/// <summary>Hardware PWM, either as it is or filtered into an analogue demand.</summary>
/// <param name="pwm">The pin.</param>
/// <param name="dutyAtZero">The duty, 0 to 1, for a demand of 0 %: 0.2 makes 4 mA from a 0-20 mA converter. Stopped, the duty is 0.</param>
/// <param name="dutyAtFull">The duty for 100 %.</param>
public sealed class PwmOutput(IPwmOutput pwm, float dutyAtZero, float dutyAtFull) : Modulator(new PulseTiming(0, 0, 0, 0))
{
    private readonly double levelsAtZero = (double)dutyAtZero * pwm.Steps * One;
    private readonly double levelsPerPercent = ((double)dutyAtFull - dutyAtZero) * pwm.Steps * One / 100;

    protected override int Aim(float percent) => (int)(levelsAtZero + percent * levelsPerPercent + 0.5);

    protected override void Write(int level) => pwm.Write(level);
}
