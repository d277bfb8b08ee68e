namespace Dwell.Controllers.Mpc;

/// <summary>A difference, which removes the operating point and any steady load, and five equal lags, which remove noise.</summary>
internal sealed class BandPass
{
    private double _last, _first, _second, _third, _fourth, _fifth;

    public void Reset(double input)
    {
        _last = input;
        _first = _second = _third = _fourth = _fifth = 0;
    }

    /// <param name="input">The next value.</param>
    /// <param name="pole">Of each lag. Their gain, 1 / (1 - pole) each, is the same for every signal and so does no harm.</param>
    public void Step(double input, double pole)
    {
        _fifth = (_fourth = (_third = (_second = (_first = input - _last + pole * _first) + pole * _second) + pole * _third) + pole * _fourth) + pole * _fifth;
        _last = input;
    }

    /// <summary>The result one step back, with its first three derivatives per step.</summary>
    public double Read(double pole, out double slope, out double curve, out double jerk)
    {
        // Each lag's past follows from its input: x5(k-1) = (x5(k) - x4(k)) / pole.
        double newest = _fifth, fourth = _fourth, third = _third;
        double middle = (newest - fourth) / pole;
        double older = (newest - 2 * fourth + third) / (pole * pole);
        double oldest = (newest + 3 * (third - fourth) - _second) / (pole * pole * pole);
        slope = 0.5 * (newest - older);
        curve = newest - 2 * middle + older;
        jerk = newest + 3 * (older - middle) - oldest;

        // A central difference smooths by a sixth of the curve; the value is smoothed alike, or the fit would see a false lag.
        return middle + curve / 6;
    }
}
