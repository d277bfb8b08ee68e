namespace Dwell.Drivers.Temperature;

/// <summary>
/// The platinum resistance thermometer of IEC 60751, -200 to 850 °C:
/// R / R0 = 1 + A t + B t², plus C (t - 100) t³ below 0 °C.
/// </summary>
public static class PlatinumRtd
{
    /// <summary>R / R0 at the ends of the range, rounded outward.</summary>
    public const double MinRatio = 0.185, MaxRatio = 3.905;

    private const double A = 3.9083e-3, B = -5.775e-7, C = -4.183e-12;

    /// <summary>The temperature at which R / R0 is <paramref name="ratio"/>, to 0.002 °C within the range.</summary>
    public static double Celsius(double ratio)
    {
        // Two steps of Newton's method from the straight line.
        double rise = ratio - 1;
        double t = rise / A;
        if (rise >= 0)
        {
            t = (rise + B * t * t) / (A + 2 * B * t);
            return (rise + B * t * t) / (A + 2 * B * t);
        }

        for (int step = 0; step < 2; step++)
        {
            t -= ((((C * t - 100 * C) * t + B) * t + A) * t - rise) / (((4 * C * t - 300 * C) * t + 2 * B) * t + A);
        }

        return t;
    }
}
