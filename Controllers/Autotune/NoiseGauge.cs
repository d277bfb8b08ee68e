using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>Measures a sensor's noise and step size from second differences of its readings, which ignore a drift.</summary>
internal sealed class NoiseGauge
{
    private float _previous;
    private float _previousChange;
    private int _readings;
    private double _quietSquares;
    private int _quietCount;
    private float _smallestBend;

    /// <param name="reading">The reading.</param>
    /// <param name="quiet">True while the plant is left alone, so that every bend in the reading is noise.</param>
    public void Add(float reading, bool quiet)
    {
        float change = reading - _previous;
        float bend = change > _previousChange ? change - _previousChange : _previousChange - change;
        _previous = reading;
        _previousChange = change;
        if (_readings < 2)
        {
            _readings++;
            return;
        }

        if (quiet)
        {
            _quietSquares += (double)bend * bend;
            _quietCount++;
        }

        // Every bend is a whole number of sensor steps, give or take the rounding of a float.
        float rounding = 5e-7f * (reading < 0 ? -reading : reading);
        if (bend > rounding && (_smallestBend == 0 || bend < _smallestBend))
        {
            _smallestBend = bend;
        }
    }

    /// <summary>The variance of the mean of so many readings. Averaging removes the sensor's steps only if noise blurs them.</summary>
    public double Variance(int readings)
    {
        double random = _quietCount == 0 ? 0 : _quietSquares / (6 * _quietCount);
        double rounding = 1e-12 + 1.2e-7 * Elementary.Abs(_previous);
        double step = _smallestBend > rounding ? _smallestBend : rounding;
        double steps = step * step / 12;
        return random > 3 * steps ? random / readings : random / readings + steps;
    }

    public double Deviation(int readings) => Elementary.Sqrt(Variance(readings));
}
