using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>Measures a sensor's noise and step size from second differences of its readings, which ignore a drift.</summary>
internal sealed class NoiseGauge
{
    /// <summary>How many readings in a row have equalled the one before.</summary>
    public int Repeats;

    private float _previous;
    private float _previousChange;
    private int _readings;
    private double _squares;
    private int _count;
    private double _quietSquares;
    private int _quietCount;
    private float _smallestBend;

    public void Add(float reading)
    {
        float change = reading - _previous;
        float bend = change > _previousChange ? change - _previousChange : _previousChange - change;
        Repeats = change == 0 ? Repeats + 1 : 0;
        _previous = reading;
        _previousChange = change;
        if (_readings < 2)
        {
            _readings++;
            return;
        }

        _squares += (double)bend * bend;
        _count++;

        // Every bend is a whole number of sensor steps, give or take the rounding of a float.
        float rounding = 5e-7f * (reading < 0 ? -reading : reading);
        if (bend > rounding && (_smallestBend == 0 || bend < _smallestBend))
        {
            _smallestBend = bend;
        }
    }

    /// <param name="quiet">True if the plant showed no response since the last call, so that every bend was noise.</param>
    public void EndStretch(bool quiet)
    {
        _quietSquares += quiet ? _squares : 0;
        _quietCount += quiet ? _count : 0;
        _squares = _count = 0;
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
