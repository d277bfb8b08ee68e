using Dwell.Controllers.Numerics;

namespace Dwell.Plants.Benchmarks;

/// <summary>The figures of a run, from the plant's value at the end of each period and the setpoint during it.</summary>
public sealed class Score
{
    /// <summary>The time of the first sample from which the value stays within the band.</summary>
    public double SettlingSeconds;

    /// <summary>False when the value was still outside the band at the end of the scored time.</summary>
    public bool Settled = true;

    /// <summary>The farthest that the value passed a setpoint, seen from where it was when that setpoint came.</summary>
    public double Overshoot;

    /// <summary>The integral of the error's size over the whole run, in the scenario's unit of time.</summary>
    public double Iae;

    private readonly double _band;
    private readonly double _scoreSeconds;
    private readonly double _weight;
    private double _lastValue;
    private double _setpoint;
    private int _direction;

    public Score(Scenario scenario, double periodSeconds, double startValue)
    {
        _band = scenario.Band;
        _scoreSeconds = scenario.ScoreSeconds > 0 ? scenario.ScoreSeconds : double.MaxValue;
        _weight = scenario.IaeInMinutes ? periodSeconds / 60 : periodSeconds;
        _lastValue = startValue;
    }

    public void Add(double timeSeconds, double value, double setpoint)
    {
        if (_direction == 0)
        {
            Settled = Elementary.Abs(_lastValue - setpoint) <= _band;
        }

        if (_direction == 0 || setpoint != _setpoint)
        {
            _direction = setpoint < _lastValue ? -1 : 1;
            _setpoint = setpoint;
        }

        double beyond = _direction * (value - setpoint);
        double error = Elementary.Abs(beyond);
        _lastValue = value;
        Iae += error * _weight;
        if (timeSeconds <= _scoreSeconds)
        {
            SettlingSeconds = Settled && error <= _band ? SettlingSeconds : timeSeconds;
            Settled = error <= _band;
            Overshoot = beyond > Overshoot ? beyond : Overshoot;
        }
    }
}
