using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Smith;

/// <summary>
/// Fits e^(-L s) / (a s² + b s + c) to the two points of a frequency response where the phase is -180° (ωc) and
/// -90° (ωb), and designs the PID k (a s² + b s + c) / s for it: eqs 1-14 of Park et al., after Wang et al.
/// Times are in the unit of 1 / ω.
/// </summary>
public sealed class TwoPointFit
{
    /// <summary>Enough Newton steps to converge. The paper takes one.</summary>
    public const int Converge = 50;

    private TwoPointFit(double omegaC, double gainC, double omegaB, double gainB, double delay)
    {
        double atC = Elementary.Cos(omegaC * delay) / gainC;
        double atB = Elementary.Sin(omegaB * delay) / gainB;
        double span = omegaC * omegaC - omegaB * omegaB;
        Delay = delay;
        A = (atB + atC) / span;                                         // eq 5
        B = Elementary.Sin(omegaC * delay) / (omegaC * gainC);          // eq 6
        C = (omegaC * omegaC * atB + omegaB * omegaB * atC) / span;     // eq 7
    }

    public double A { get; }

    public double B { get; }

    public double C { get; }

    /// <summary>L.</summary>
    public double Delay { get; }

    /// <summary>
    /// k of the loop k e^(-L s) / s that the PID leaves (eq 14). The paper's 0.5 / L holds for a model damped by more than
    /// 0.7071. For a less damped one it is 1 / (e L), the most that keeps the loop's slowest poles real.
    /// </summary>
    public double LoopGain => (B * B >= 2 * A * C ? 0.5 : Elementary.Exp(-1)) / Delay;

    /// <summary>Kp of Kp + Ki / s + Kd s.</summary>
    public double ProportionalGain => LoopGain * B;

    /// <summary>Ki; 0 if the fit's c is negative.</summary>
    public double IntegralGain => C > 0 ? LoopGain * C : 0;

    /// <summary>Kd; 0 if the fit's a is negative, as it can be for a plant with one lag.</summary>
    public double DerivativeGain => A > 0 ? LoopGain * A : 0;

    /// <param name="omegaC">Where the phase is -180°.</param>
    /// <param name="gainC">|G| there.</param>
    /// <param name="omegaB">Where the phase is -90°; for an integrating plant, any frequency far below ωc.</param>
    /// <param name="gainB">|G| there.</param>
    /// <param name="newtonSteps">Steps of eq 11. From <see cref="Converge"/> up, a fit that has not converged is refused.</param>
    /// <returns>Null unless 0 &lt; ωb &lt; ωc, both gains are above 0, and such a model passes through the two points.</returns>
    public static TwoPointFit? Through(double omegaC, double gainC, double omegaB, double gainB, int newtonSteps)
    {
        if (omegaB < 1e-30 || omegaC <= omegaB * (1 + 1e-9) || omegaC > 1e30 || gainC < 1e-30 || gainB < 1e-30 || gainC > 1e30 || gainB > 1e30)
        {
            return null;
        }

        // Eq 8 in x = ωc L: sin x / cos(ratio x) = θ.
        double ratio = omegaB / omegaC;
        double theta = gainC / (ratio * gainB);
        double x = FirstGuess(ratio, theta);
        for (int step = 0; x > 0 && x < Elementary.Pi; step++)
        {
            double cosine = Elementary.Cos(ratio * x);
            double sine = Elementary.Sin(x);
            if (cosine < 1e-9)
            {
                break;
            }

            double miss = sine / cosine - theta;
            if (Elementary.Abs(miss) < 1e-12 * theta || (step == newtonSteps && newtonSteps < Converge))
            {
                return new TwoPointFit(omegaC, gainC, omegaB, gainB, x / omegaC);
            }

            // eq 11
            double slope = (ratio * Elementary.Sin(ratio * x) * sine + cosine * Elementary.Cos(x)) / (cosine * cosine);
            if (step >= newtonSteps || slope == 0)
            {
                break;
            }

            x -= miss / slope;
        }

        return null;
    }

    /// <summary>The smaller root of eq 10, which has parabolas (eq 9) for the sine and cosine; their vertex if there is none.</summary>
    private static double FirstGuess(double ratio, double theta)
    {
        const double root2 = 1.4142135623730951;
        const double p = 8 / (Elementary.Pi * Elementary.Pi) * (1 - root2);
        const double q = 2 / Elementary.Pi * (2 * root2 - 1);
        const double r = 2 / Elementary.Pi * (2 * root2 - 3);
        double square = p * (1 - theta * ratio * ratio);
        double linear = q - theta * r * ratio;
        double discriminant = linear * linear + 4 * square * theta;
        return discriminant < 0 ? -linear / (2 * square) : 2 * theta / (linear + Elementary.Sqrt(discriminant));
    }
}
