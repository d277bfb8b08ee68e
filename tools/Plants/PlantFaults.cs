using Dwell.Controllers.Numerics;

namespace Dwell.Plants;

/// <summary>Faults of any plant's first sensor and its actuator, as parameters that a scenario can set during a run.</summary>
internal sealed class PlantFaults(PlantParameters all, string unit)
{
    private const double FallSeconds = 30;

    private readonly PlantParameter _failed = all.Add("fault.sensor", 0, 0, 1, "", "1: the sensor reports a failure");
    private readonly PlantParameter _frozen = all.Add("fault.frozen", 0, 0, 1, "", "1: the sensor repeats its last reading");
    private readonly PlantParameter _fallen = all.Add("fault.fallen", 0, 0, 1, "", "1: the sensor has left the process, and drifts to fault.air in about 30 s");
    private readonly PlantParameter _air = all.Add("fault.air", unit == "pH" ? 7 : 25, -1e6, 1e6, unit, "What a sensor outside the process reads");
    private readonly PlantParameter _dead = all.Add("fault.dead", 0, 0, 1, "", "1: the heater or pump delivers nothing");
    private readonly PlantParameter _shorted = all.Add("fault.short", 0, 0, 1, "", "1: it delivers 100 % whatever the demand");
    private double _leftValue;
    private double _leftSeconds;
    private float _lastReading;
    private bool _hasRead;

    public double Delivered(double output) => _shorted.Value >= 0.5 ? 100 : _dead.Value >= 0.5 ? 0 : output;

    /// <summary>What the sensor is exposed to.</summary>
    public double Sensed(double value, double timeSeconds)
    {
        if (_fallen.Value < 0.5 || !_hasRead || timeSeconds < _leftSeconds)
        {
            _leftValue = value;
            _leftSeconds = timeSeconds;
            return value;
        }

        return _leftValue + (_air.Value - _leftValue) * Elementary.Approach((timeSeconds - _leftSeconds) / FallSeconds);
    }

    /// <summary>What reaches the controller.</summary>
    public float Reported(float reading)
    {
        _lastReading = _frozen.Value >= 0.5 && _hasRead ? _lastReading : reading;
        _hasRead = true;
        return _failed.Value >= 0.5 ? float.NaN : _lastReading;
    }
}
