namespace Dwell.Controllers.Imc;

/// <summary>Why an <see cref="ImcSettings"/> cannot be used.</summary>
public enum ImcProblem
{
    None,

    /// <summary>The period is not above 0, or the output limits are not in order.</summary>
    PeriodOrLimits,

    /// <summary>λ is negative, or the filter's order is not 0, 1 or 2.</summary>
    Filter,

    /// <summary>A lag or the delay is negative, or the delay is over ten million periods.</summary>
    ModelTimes,

    /// <summary>The model's steady gain is 0, or nearly so.</summary>
    NoGain,

    /// <summary>The model integrates, or A(q) has a root on or outside the unit circle.</summary>
    UnstableModel,

    /// <summary>A(q) or B(q) has too many coefficients.</summary>
    ModelOrder,
}

/// <summary>The model and tuning of <see cref="ImcLaw"/>.</summary>
public sealed class ImcSettings : ModelLawSettings
{
    /// <summary>The most coefficients in <see cref="A"/> and in <see cref="B"/>.</summary>
    public const int MaxOrder = 4;

    /// <summary>λ, the filter's time constant; 0 for the largest of the delay, a twentieth of the lags and two periods.</summary>
    public float LambdaSeconds;

    /// <summary>n in F = 1 / (λ s + 1)^n; 0 for 1 with a first-order model and 2 with any other.</summary>
    public int FilterOrder;

    /// <summary>True to use A(q) y(k) = B(q) u(k - nk), sampled at the law's period, in place of gain, lags and delay.</summary>
    public bool Armax;

    /// <summary>a1, a2, ... of A(q) = 1 + a1 q^-1 + a2 q^-2 + ...</summary>
    public float[] A = new float[MaxOrder];

    /// <summary>b1, b2, ... of B(q) = b1 + b2 q^-1 + ..., in units per percent.</summary>
    public float[] B = new float[MaxOrder];

    /// <summary>nk, the samples from an input to its first effect; at least 1.</summary>
    public int Nk = 1;

    public ImcProblem Check()
    {
        if (PeriodSeconds <= 0 || OutputMax <= OutputMin)
        {
            return ImcProblem.PeriodOrLimits;
        }

        if (LambdaSeconds < 0 || FilterOrder < 0 || FilterOrder > 2)
        {
            return ImcProblem.Filter;
        }

        if (!Armax)
        {
            return Integrating ? ImcProblem.UnstableModel
                : !TimesAreValid() ? ImcProblem.ModelTimes
                : IsUsableGain(Gain) ? ImcProblem.None
                : ImcProblem.NoGain;
        }

        if (A.Length > MaxOrder || B.Length > MaxOrder)
        {
            return ImcProblem.ModelOrder;
        }

        if (Nk < 1 || Nk > Numerics.DelayLine.MaxSamples)
        {
            return ImcProblem.ModelTimes;
        }

        double[] poles = Polynomial.From(A, true);
        if (!Polynomial.IsStable(poles))
        {
            return ImcProblem.UnstableModel;
        }

        // Coefficients that cancel down to their own rounding have no gain either, whatever the quotient says.
        double[] zeros = Polynomial.From(B, false);
        double sum = Polynomial.Sum(zeros);
        bool cancels = Numerics.Elementary.Abs(sum) <= 1e-6 * Polynomial.Largest(zeros);
        return !cancels && IsUsableGain(sum / Polynomial.Sum(poles)) ? ImcProblem.None : ImcProblem.NoGain;
    }
}
