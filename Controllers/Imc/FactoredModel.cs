using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Imc;

/// <summary>
/// A sampled model and its invertible part, in powers of the difference ∇ = 1 - q^-1:
/// <code>M = gain q^-(1 + delay) Zeros(∇) / Poles(∇)      M₋ = gain q^-1 Invertible(∇) / Poles(∇)</code>
/// Each polynomial starts with 1. In powers of q^-1 a slow plant's gain would be a small difference of large coefficients.
/// </summary>
internal sealed class FactoredModel
{
    public readonly double Gain;
    public readonly float DelaySamples;
    public readonly double[] Poles;
    public readonly double[] Zeros;
    public readonly double[] Invertible;

    /// <summary>The settings must pass their check.</summary>
    public FactoredModel(ImcSettings settings)
    {
        if (settings.Armax)
        {
            double[] a = Polynomial.From(settings.A, true);
            double[] b = Polynomial.From(settings.B, false);
            Gain = Polynomial.Sum(b) / Polynomial.Sum(a);
            DelaySamples = settings.Nk - 1;
            Poles = Polynomial.InDifferences(a);
            Zeros = Polynomial.InDifferences(b);
            Invertible = InvertibleZeros.Of(b);
            return;
        }

        double tau1 = (double)settings.Tau1Seconds / settings.PeriodSeconds;
        double tau2 = (double)settings.Tau2Seconds / settings.PeriodSeconds;
        Gain = settings.Gain;
        DelaySamples = settings.DelaySeconds / settings.PeriodSeconds;
        Invertible = [1];
        Poles = WithLag(WithLag(Invertible, tau1), tau2);

        // Sampling two lags adds a zero between -1 and 0, which stays in M₊.
        Zeros = Poles.Length < 3 ? Invertible : Polynomial.Times(Invertible, FirstSampleShare(tau1, tau2) - 1, 0);
    }

    /// <summary>Multiplies by (1 - p q^-1) / (1 - p) = 1 + p / (1 - p) ∇, with p = e^(-1 / τ) and τ in samples.</summary>
    public static double[] WithLag(double[] polynomial, double tau) =>
        tau < 0.05 ? polynomial : Polynomial.Times(polynomial, 1 / Elementary.Approach(1 / tau) - 1, 0);

    /// <summary>b1 / (b1 + b2) of two lags behind a hold; b1 is their step response after one sample.</summary>
    private static double FirstSampleShare(double tau1, double tau2)
    {
        if (Elementary.Abs(tau1 - tau2) < 1e-3 * tau1)
        {
            tau2 = tau1 * (1 - 1e-3);
        }

        double first = Elementary.Approach(1 / tau1);
        double second = Elementary.Approach(1 / tau2);
        double share = (tau1 * first - tau2 * second) / (tau1 - tau2) / (first * second);
        return share < 0.5 ? 0.5 : share > 1 ? 1 : share;
    }
}
