using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// Undoes a probe's lag, in pH, where the lag is linear: (m(k) - a m(k-1)) / (1 - a), with a = exp(-T/τ), is the liquid's
/// mean pH over the period. That amplifies noise, so a lag of a third of the probe's is left in when the period is short.
/// </summary>
public sealed class ProbeInverse
{
    /// <summary>The pole of the lag that is left.</summary>
    public readonly float Pole;

    /// <summary>How late the result still is, in periods.</summary>
    public readonly float DelayPeriods;

    /// <summary>The factor on the reading's noise.</summary>
    public readonly float NoiseGain = 1;

    /// <summary>The result runs ahead of the reading by Pole times what it did a period ago, and this times the reading's change.</summary>
    public readonly float Boost;

    private const double MostLead = 3;

    /// <param name="lagPeriods">τ/T.</param>
    public ProbeInverse(double lagPeriods)
    {
        if (lagPeriods > 0)
        {
            double follows = Elementary.Approach(1 / lagPeriods);
            double settles = MostLead * follows < 1 ? MostLead * follows : 1;
            Pole = (float)(1 - settles);
            double lead = settles / follows;
            Boost = (float)(lead - 1);
            DelayPeriods = (float)(lagPeriods - 1 / follows + 1 / settles);
            NoiseGain = (float)Elementary.Sqrt(lead * lead + Boost * Boost * settles);
        }
    }
}
