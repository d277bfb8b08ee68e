namespace Dwell.Controllers.Autotune;

/// <summary>
/// Takes the best parabola out of one burst's bins. Done to readings and model alike, it removes the starting level,
/// a drift, and any load that changes slowly beside the pulses.
/// </summary>
internal static class Trend
{
    // 1, x and x² - MeanSquare are orthogonal over x = -7.5, -6.5, ... 7.5.
    private const int Count = BurstRecord.BinsPerBurst;
    private const double First = -(Count - 1) / 2.0;
    private const double MeanSquare = (Count * Count - 1) / 12.0;
    private const double LineNorm = Count * MeanSquare;
    private const double CurveNorm = Count * (Count * Count - 1) * (Count * Count - 4) / 180.0;

    public static void Remove(double[] bins)
    {
        double level = 0;
        double slope = 0;
        double curve = 0;
        double x = First;
        for (int i = 0; i < Count; i++, x++)
        {
            double value = bins[i];
            level += value;
            value *= x;
            slope += value;
            curve += value * x;
        }

        curve = (curve - MeanSquare * level) / CurveNorm;
        slope /= LineNorm;
        level = level / Count - MeanSquare * curve;
        x = First;
        for (int i = 0; i < Count; i++, x++)
        {
            bins[i] = bins[i] - level - x * (slope + x * curve);
        }
    }
}
