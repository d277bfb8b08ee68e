using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Outputs;

/// <summary>A variable-speed pump whose flow is proportional to the demand. Below its slowest speed it runs in pulses.</summary>
/// <param name="pwm">The pin.</param>
/// <param name="timing">The pulses below the slowest speed.</param>
/// <param name="curve">The pump's calibration.</param>
/// <param name="fullFlow">The flow that 100 % asks for.</param>
public sealed class PwmPump(IPwmOutput pwm, PulseTiming timing, PumpCurve curve, float fullFlow) : Modulator(timing)
{
    private readonly int steps = pwm.Steps;

    protected override void Aim(float percent)
    {
        double flow = percent * (fullFlow / 100.0);
        if (flow > curve.MinFlow)
        {
            Dither((int)(curve.Duty(flow) * steps * One + 0.5));
        }
        else
        {
            Pulse((int)(curve.DeadBand * steps + 0.5f), flow > 0 ? (int)(flow / curve.MinFlow * One + 0.5) : 0);
        }
    }

    protected override void Write(int level) => pwm.Write(level);
}
