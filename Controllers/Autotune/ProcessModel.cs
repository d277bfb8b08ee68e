using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>
/// K e^(-Ls) / ((τ1 s + 1)(τ2 s + 1)), or K e^(-Ls) / (s (τ1 s + 1)(τ2 s + 1)) when integrating,
/// with what is known of its quality.
/// </summary>
public sealed class ProcessModel
{
    public bool Integrating;

    /// <summary>K, in units per percent, and per second when integrating. Of either sign, never 0.</summary>
    public float Gain;

    public float Tau1Seconds;
    public float Tau2Seconds;
    public float DelaySeconds;

    /// <summary>How much of the lags may really be delay: about two standard errors of the delay.</summary>
    public float DelayDoubtSeconds;

    /// <summary>The most by which the plant's response to any burst exceeded the model's, as a factor. An inverse response raises it.</summary>
    public float Excess = 1;

    /// <summary>Standard deviation of one reading, the sensor's steps included; 0 if unknown.</summary>
    public float Noise;

    /// <summary>The amplitude of the response to a sine of 1 %, at a frequency above 0.</summary>
    public double Magnitude(double radiansPerSecond)
    {
        double first = radiansPerSecond * Tau1Seconds;
        double second = radiansPerSecond * Tau2Seconds;
        double lagged = Elementary.Abs(Gain) / Elementary.Sqrt((1 + first * first) * (1 + second * second));
        return Integrating ? lagged / radiansPerSecond : lagged;
    }
}
