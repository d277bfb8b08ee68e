namespace Dwell.Controllers.Ph;

/// <summary>From pH to concentration, at under half the cost of a general exponential.</summary>
public static class PhScale
{
    /// <summary>1e-7 × 10^decades in mol/L, good to 1e-5 of itself: [H+] for 7 - pH, [OH-] for pH - 7. Beyond ±8 it is the value there.</summary>
    public static double Ions(double decades)
    {
        // 1e-7 (e^x)^32 with x = S d, and e^x by its [3/3] Padé approximant, 1 + x / (6 - 300 / (60 + x²) - x / 2).
        const double S = Numerics.Elementary.Ln10 / 32;
        if (decades * decades > 64)
        {
            decades = decades < 0 ? -8 : 8;
        }

        double x = 1 + decades / (6 / S - 300 / (S * S * S) / (60 / (S * S) + decades * decades) - 0.5 * decades);
        x *= x * x * x;
        x *= x * x * x;
        return 1e-7 * x * x;
    }
}
