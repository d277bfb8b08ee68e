using Dwell.Controllers.Numerics;
using Dwell.Controllers.Pid;

namespace Dwell.Controllers.Smith;

/// <summary>Why a <see cref="SmithSettings"/> cannot be used.</summary>
public enum SmithProblem
{
    None,

    /// <summary>The period is not above 0, or the output limits are not in order.</summary>
    PeriodOrLimits,

    /// <summary>A lag or the delay is negative, or the delay is over ten million periods.</summary>
    ModelTimes,

    /// <summary>The model's gain is 0, or nearly so.</summary>
    NoGain,

    /// <summary>A tuning value is negative, a weight is above 1, or the derivative filter is outside 0.001 to 10.</summary>
    Tuning,

    /// <summary>α is not below μ.</summary>
    LeakTooFast,
}

/// <summary>The model and tuning of <see cref="SmithLaw"/>.</summary>
public sealed class SmithSettings : ModelLawSettings
{
    /// <summary>The size of the PID's Kp, percent per unit; the model gives its sign. 0 to design the whole PID from the model.</summary>
    public float ProportionalGain;

    /// <summary>Ti; 0 for no integral action.</summary>
    public float IntegralSeconds;

    /// <summary>Td; 0 for no derivative action.</summary>
    public float DerivativeSeconds;

    /// <summary>The derivative filter's time constant as a share of Td.</summary>
    public float DerivativeFilter = 0.1f;

    /// <summary>The share of a setpoint change that the proportional term sees.</summary>
    public float SetpointWeight = 1;

    /// <summary>The share of a setpoint change that the derivative term sees.</summary>
    public float DerivativeWeight;

    /// <summary>1 / μ, the time constant of the compensator M(s) for an integrating model; 0 for half the delay.</summary>
    public float CompensatorSeconds;

    /// <summary>α, per second: the predictor has K / (s + α) for an integrator.</summary>
    public float LeakPerSecond;

    public SmithProblem Check()
    {
        if (PeriodSeconds <= 0 || OutputMax <= OutputMin)
        {
            return SmithProblem.PeriodOrLimits;
        }

        if (!TimesAreValid())
        {
            return SmithProblem.ModelTimes;
        }

        if (!IsUsableGain(Gain))
        {
            return SmithProblem.NoGain;
        }

        if (ProportionalGain < 0 || CompensatorSeconds < 0 || LeakPerSecond < 0 || PrimaryController().Check() != PidProblem.None)
        {
            return SmithProblem.Tuning;
        }

        return Integrating && LeakPerSecond * CompensatorOrDefault() >= 1 ? SmithProblem.LeakTooFast : SmithProblem.None;
    }

    internal float CompensatorOrDefault() =>
        CompensatorSeconds > 0 ? CompensatorSeconds : DelaySeconds > 2 * PeriodSeconds ? DelaySeconds / 2 : PeriodSeconds;

    /// <summary>The PID that acts on the prediction.</summary>
    public PidSettings PrimaryController()
    {
        var pid = new PidSettings
        {
            PeriodSeconds = PeriodSeconds,
            OutputMin = OutputMin,
            OutputMax = OutputMax,
            Gain = Gain < 0 ? -ProportionalGain : ProportionalGain,
            IntegralSeconds = IntegralSeconds,
            DerivativeSeconds = DerivativeSeconds,
            DerivativeFilter = DerivativeFilter,
            SetpointWeight = SetpointWeight,
            DerivativeWeight = DerivativeWeight,
        };
        if (ProportionalGain == 0)
        {
            Design(pid);
        }

        return pid;
    }

    /// <summary>
    /// Places the poles of the loop without its delay. In series form, Td cancels the shorter lag, the gain gives a loop of
    /// 1 / (λ s), and Ti is the longer lag or 4 λ. λ follows the delay, since an error in the delay is what upsets a predictor.
    /// </summary>
    private void Design(PidSettings pid)
    {
        float lags = Tau1Seconds + Tau2Seconds;
        float lambda = Integrating ? lags / 2 : lags / 20;
        lambda = lambda > DelaySeconds ? lambda : DelaySeconds;
        lambda = (lambda > 4 * PeriodSeconds ? lambda : 4 * PeriodSeconds) * (Integrating ? 2 : 1);

        float longer = Tau1Seconds > Tau2Seconds ? Tau1Seconds : Tau2Seconds;
        float shorter = Integrating ? lags : lags - longer;
        longer = longer > PeriodSeconds ? longer : PeriodSeconds;
        bool cancels = !Integrating && longer < 4 * lambda;
        float ti = cancels ? longer : 4 * lambda;
        pid.IntegralSeconds = ti + shorter;
        pid.DerivativeSeconds = shorter * (ti / pid.IntegralSeconds);
        pid.Gain = (Integrating ? 1 : longer) / lambda * (pid.IntegralSeconds / ti) / Gain;

        // The setpoint's zero, 1 + b Ti s, cancels the slowest closed-loop pole; the rest are real, so nothing overshoots.
        float damping = Integrating ? 1 : 1 + lambda / longer;
        float slowest = cancels ? longer : 2 * lambda * (damping + (float)Elementary.Sqrt(damping * damping - 1));
        float weight = (slowest > shorter ? slowest : shorter) / pid.IntegralSeconds;
        pid.SetpointWeight = weight < 1 ? weight : 1;
        pid.DerivativeWeight = 0;
    }
}
