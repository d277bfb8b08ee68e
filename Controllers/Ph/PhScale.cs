namespace Dwell.Controllers.Ph;

/// <summary>From pH to concentration, at under half the cost of a general exponential.</summary>
public static class PhScale
{
    /// <summary>10^-pH in mol/L, good to 1e-5 of itself. Beyond pH -1 and 15 it is the value there.</summary>
    public static double Hydrogen(double ph)
    {
        // 1e-7 (e^x)^32, with e^x by its [3/3] Padé approximant.
        double x = ((ph < -1 ? -1 : ph > 15 ? 15 : ph) - 7) * (-Numerics.Elementary.Ln10 / 32);
        double even = 120 + 12 * x * x;
        x *= 60 + x * x;
        x = (even + x) / (even - x);
        x *= x;
        x *= x * x * x;
        return 1e-7 * x * x * x * x;
    }
}
