namespace Dwell.Controllers.Mpc;

/// <summary>
/// A difference and five equal lags, with the result's first three derivatives per step, all centred one step back.
/// The difference removes the operating point and any steady load; the lags remove noise.
/// </summary>
internal sealed class BandPass
{
    public double Value;
    public double Slope;
    public double Curve;
    public double Jerk;

    private double _last;
    private double _first;
    private double _second;
    private double _third;
    private double _fourth;
    private double _fifth;
    private double _older;

    public void Reset(double input)
    {
        _last = input;
        Value = Slope = Curve = Jerk = _older = _first = _second = _third = _fourth = _fifth = 0;
    }

    public void Step(double input, double share)
    {
        double older = _older;
        double middle = _fifth;
        double newer = _first += share * (input - _last - _first);
        newer = _second += share * (newer - _second);
        newer = _third += share * (newer - _third);
        newer = _fourth += share * (newer - _fourth);
        newer = _fifth = middle + share * (newer - middle);
        _last = input;
        _older = middle;

        // A central difference smooths by a sixth of the curve; the value is smoothed alike, or the fit would see a false lag.
        double curve = newer - middle - middle + older;
        Value = middle + curve * (1.0 / 6);
        Slope = 0.5 * (newer - older);
        Jerk = curve - Curve;
        Curve = curve;
    }
}
