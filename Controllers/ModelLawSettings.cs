namespace Dwell.Controllers;

/// <summary>The settings of a law that works from a model: gain e^(-delay s) / ((1 + τ1 s)(1 + τ2 s)), or that over s.</summary>
public abstract class ModelLawSettings : LawSettings
{
    /// <summary>Units per percent, of either sign; per second if the model integrates.</summary>
    public float Gain = 1;

    /// <summary>A lag; 0 for none.</summary>
    public float Tau1Seconds = 100;

    /// <summary>Another lag; 0 for none.</summary>
    public float Tau2Seconds;

    /// <summary>The dead time, at most ten million periods.</summary>
    public float DelaySeconds;

    /// <summary>True if a steady output makes the process value ramp.</summary>
    public bool Integrating;

    protected bool TimesAreValid() =>
        Tau1Seconds >= 0 && Tau2Seconds >= 0 && DelaySeconds >= 0 && DelaySeconds / PeriodSeconds <= Numerics.DelayLine.MaxSamples;

    /// <summary>A law divides by the gain, which must therefore be clear of 0.</summary>
    protected static bool IsUsableGain(double gain) => gain is (>= 1e-12 and <= 1e12) or (<= -1e-12 and >= -1e12);
}
