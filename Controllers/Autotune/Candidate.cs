namespace Dwell.Controllers.Autotune;

/// <summary>One trial of two lags and a delay, all in samples, with how well it matches the record.</summary>
internal sealed class Candidate
{
    public readonly NormalEquations Sums = new();

    public double Tau1;
    public double Tau2;
    public double Delay;

    /// <summary>y·y, m·y and m·m of the newest burst, for readings y and the response m at a gain of 1.</summary>
    public double NewestReadings, NewestProduct, NewestResponse;

    /// <summary>The largest y·y / m·m of any burst that outlasts the delay, less what noise could account for.</summary>
    public double Loudest;

    /// <summary>1 - ‖error‖ / ‖reading‖ in the newest burst at this gain: 1 is perfect, and 0 is no better than no model.</summary>
    public double NewestQuality(double gain) => NewestReadings <= 0
        ? 0
        : 1 - Numerics.Elementary.Sqrt(1 - gain * (2 * NewestProduct - gain * NewestResponse) / NewestReadings);
}
