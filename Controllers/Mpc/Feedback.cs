using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Mpc;

/// <summary>
/// Estimates the store behind the sensor lag and the unmeasured load, and works out the correction to the plan.
/// <para>
/// Three copies of the model run side by side. The observer gets the delayed input, and its error against the reading
/// corrects it by gains l. The predictor gets the input at once, and the same corrections carried over the delay,
/// A^D l, so it is always the observer's prediction, at the cost of one step. The plan gets the input less the
/// correction, and never sees the reading. They share one method because a call is dear on nanoCLR.
/// </para>
/// </summary>
internal sealed class Feedback
{
    /// <summary>The estimated load, in percent of output.</summary>
    public double Load;

    /// <summary>The store now, as the delayed sensor will come to show it.</summary>
    public double Store;

    /// <summary>The sensor now, without its noise.</summary>
    public double Sensor;

    public double PlannedStore;
    public double PlannedSensor;

    /// <summary>What to add to the plan's input: it cancels the load and pulls the prediction onto the plan.</summary>
    public double Correction;

    /// <summary>1 - p2 of the model.</summary>
    public double SensorShare;

    private double _storeAhead, _sensorAhead, _trend;
    private double _storePole, _inputGain, _leak;
    private double _storeGain, _sensorGain, _loadGain, _storeAheadGain, _sensorAheadGain;
    private double _storePull, _sensorPull, _trendGain, _trendShare;

    /// <summary>The input that would hold the process where it is heading.</summary>
    public double HoldingInput => (1 - _storePole) * PlannedStore / _inputGain - Load;

    /// <summary>How fast the load is growing, as the store's acceleration in units per sample squared.</summary>
    public double Acceleration => _inputGain * _loadGain * _trend;

    /// <summary>Places the poles of the estimation error at the roots of ((z - p1)(z - slow) + coupling z)(z - fast).</summary>
    /// <param name="model">The sampled model.</param>
    /// <param name="slow">Sets how fast the store is corrected.</param>
    /// <param name="coupling">Sets how fast a load is found behind a slow store.</param>
    /// <param name="fast">Sets how far the sensor lag is undone; at most p2.</param>
    public void PlaceObserver(MpcModel model, double slow, double coupling, double fast)
    {
        double p1 = _storePole = model.StorePole;
        double p2 = model.SensorPole;
        double g2 = SensorShare = 1 - p2;
        _inputGain = model.InputGain;

        // Matching (z-1)(z-p1)(z-p2) + p2 l2 (z-1)(z-p1) + p1 g2 l1 z (z-1) + g2 b l3 z² at z = 0, at z = 1 and in z².
        double l2 = _sensorGain = 1 - slow * fast / p2;
        double bl3 = ((1 - p1) * (1 - slow) + coupling) * (1 - fast) / g2;
        double l1 = _storeGain = ((1 - slow) * (1 - fast) + coupling - g2 * bl3) / (p1 * g2);
        _loadGain = bl3 / _inputGain;

        // What is left of each state after the delay, and the sum of what is left at each sample on the way.
        double samples = model.DelaySamples;
        double gone1 = model.Integrating ? 0 : Elementary.Approach(samples / model.StoreSamples);
        double gone2 = Elementary.Approach(samples / model.SensorSamples);
        double sum1 = model.Integrating ? samples : gone1 / (1 - p1);
        double across = g2 / (p1 - p2);
        _storeAheadGain = (1 - gone1) * l1 + sum1 * bl3;
        _sensorAheadGain = (1 - gone2) * l2 + across * (p1 * (gone2 - gone1) * l1 + (p1 * sum1 - p2 * gone2 / g2) * bl3);

        // Behind an integrator nothing else would stop rounding errors from parting observer and predictor over months.
        _leak = 1e-4 / (samples + 1);
    }

    /// <summary>After <see cref="PlaceObserver"/>: sets the two poles with which the prediction returns to the plan.</summary>
    public void PlaceCorrection(double storePole, double sensorPole)
    {
        double p2 = 1 - SensorShare;
        double kept = storePole * sensorPole / p2;
        _storePull = (_storePole - kept) / _inputGain;
        _sensorPull = (kept + p2 - storePole - sensorPole) / (SensorShare * _inputGain);
    }

    /// <summary>Sets the action on the filtered surprise, which shows where the load is heading, as a PID's derivative does.</summary>
    public void PlaceTrend(double gain, double share)
    {
        _trendGain = gain;
        _trendShare = share;
    }

    /// <summary>Assumes rest at this reading under this input.</summary>
    public void Reset(double reading, double input)
    {
        Store = Sensor = PlannedStore = PlannedSensor = reading;
        _trend = Correction = Load = 0;
        Hold(input);
    }

    /// <summary>Keeps the estimates, and assumes that this input has long held the process there.</summary>
    public void Hold(double input)
    {
        double change = HoldingInput - input;
        Load += change;
        Correction -= change;
        _storeAhead = Store;
        _sensorAhead = Sensor;
    }

    public void Step(double reading, double input, double delayedInput)
    {
        double p1 = _storePole;
        double g2 = SensorShare;
        double b = _inputGain;
        double load = Load;

        double store = p1 * Store + b * (delayedInput + load);
        double sensor = Sensor;
        sensor += g2 * (store - sensor);
        double surprise = reading - sensor;
        Store = store + _storeGain * surprise;
        Sensor = sensor + _sensorGain * surprise;

        double ahead = p1 * _storeAhead + b * (input + load);
        double sensorAhead = _sensorAhead;
        _sensorAhead = sensorAhead += g2 * (ahead - sensorAhead) + _sensorAheadGain * surprise;
        _storeAhead = ahead += _storeAheadGain * surprise + _leak * (store - ahead);

        PlannedStore = store = p1 * PlannedStore + b * (input - Correction);
        sensor = PlannedSensor;
        PlannedSensor = sensor += g2 * (store - sensor);

        double trend = _trend;
        _trend = trend += _trendShare * (surprise - trend);
        Load = load += _loadGain * surprise;
        Correction = _storePull * (store - ahead) + _sensorPull * (sensor - sensorAhead) - _trendGain * trend - load;
    }

    /// <summary>Takes the state of another for the same model.</summary>
    public void CopyFrom(Feedback other)
    {
        Load = other.Load;
        Store = other.Store;
        Sensor = other.Sensor;
        PlannedStore = other.PlannedStore;
        PlannedSensor = other.PlannedSensor;
        Correction = other.Correction;
        _storeAhead = other._storeAhead;
        _sensorAhead = other._sensorAhead;
        _trend = other._trend;
    }
}
