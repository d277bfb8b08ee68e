using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Outputs;

/// <summary>A variable-speed pump whose flow is proportional to the demand. Below its slowest speed it runs in pulses.</summary>
/// <param name="pwm">The pin.</param>
/// <param name="timing">The pulses below the slowest speed.</param>
/// <param name="curve">The pump's calibration.</param>
/// <param name="fullFlow">The flow that 100 % asks for.</param>
public sealed class PwmPump(IPwmOutput pwm, PulseTiming timing, PumpCurve curve, float fullFlow) : Modulator(timing)
{
    // Level 1 is the slowest speed, and each level above it one more step of duty.
    private readonly int slowestSteps = (int)(curve.DeadBand * (pwm.Steps - 1)) + 1;

    protected override int Aim(float percent)
    {
        double flow = percent * (fullFlow / 100.0);
        double level = flow > curve.MinFlow ? 1 + curve.Speed(flow) * (pwm.Steps - slowestSteps) : flow > 0 ? flow / curve.MinFlow : 0;
        return (int)(level * One + 0.5);
    }

    protected override void Write(int level) => pwm.Write(level == 0 ? 0 : slowestSteps + level - 1);
}
