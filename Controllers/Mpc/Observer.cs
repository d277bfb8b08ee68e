using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Mpc;

/// <summary>
/// Estimates the store behind the sensor lag and the unmeasured load, and predicts both states one delay ahead.
/// <para>
/// Two copies of the model run side by side. The first gets the delayed input, and its error against the reading
/// corrects it by gains l. The second gets the input at once, and the same corrections carried over the delay,
/// A^D l. So the second is always the first one's prediction, at the cost of one step.
/// </para>
/// </summary>
internal sealed class Observer(MpcModel model)
{
    /// <summary>The estimated load, in percent of output.</summary>
    public double Load;

    /// <summary>The store now, as the delayed sensor will come to show it.</summary>
    public double Store;

    /// <summary>The sensor now, without its noise.</summary>
    public double Sensor;

    public double StoreAhead;
    public double SensorAhead;

    private double _storeGain;
    private double _sensorGain;
    private double _loadGain;
    private double _storeAheadGain;
    private double _sensorAheadGain;
    private double _leak;

    /// <summary>Places the poles of the estimation error at the roots of ((z - p1)(z - slow) + coupling z)(z - fast).</summary>
    /// <param name="slow">Sets how fast the store is corrected.</param>
    /// <param name="coupling">Sets how fast a load is found behind a slow store.</param>
    /// <param name="fast">Sets how far the sensor lag is undone; at most p2.</param>
    public void Place(double slow, double coupling, double fast)
    {
        double p1 = model.StorePole;
        double p2 = model.SensorPole;
        double g2 = 1 - p2;

        // Matching (z-1)(z-p1)(z-p2) + p2 l2 (z-1)(z-p1) + p1 g2 l1 z (z-1) + g2 b l3 z² at z = 0, at z = 1 and in z².
        double l2 = 1 - slow * fast / p2;
        double bl3 = ((1 - p1) * (1 - slow) + coupling) * (1 - fast) / g2;
        double l1 = ((1 - slow) * (1 - fast) + coupling - g2 * bl3) / (p1 * g2);
        _storeGain = l1;
        _sensorGain = l2;
        _loadGain = bl3 / model.InputGain;

        // What is left of each state after the delay, and the sum of what is left at each sample on the way.
        double samples = model.DelaySamples;
        double gone1 = model.Integrating ? 0 : Elementary.Approach(samples / model.StoreSamples);
        double gone2 = Elementary.Approach(samples / model.SensorSamples);
        double sum1 = model.Integrating ? samples : gone1 / (1 - p1);
        double across = g2 / (p1 - p2);
        _storeAheadGain = (1 - gone1) * l1 + sum1 * bl3;
        _sensorAheadGain = (1 - gone2) * l2 + across * (p1 * (gone2 - gone1) * l1 + (p1 * sum1 - p2 * gone2 / g2) * bl3);

        // Behind an integrator nothing else would stop rounding errors from parting the two copies over months.
        _leak = 1e-4 / (samples + 1);
    }

    /// <summary>Assumes rest at this reading under this input.</summary>
    public void Reset(double reading, double input)
    {
        Store = Sensor = StoreAhead = SensorAhead = reading;
        Load = (1 - model.StorePole) * reading / model.InputGain - input;
    }

    /// <summary>Takes one sample and returns the surprise: the reading less what was expected.</summary>
    public double Step(double reading, double input, double delayedInput)
    {
        double p1 = model.StorePole;
        double g2 = 1 - model.SensorPole;
        double b = model.InputGain;
        double load = Load;

        double store = p1 * Store + b * (delayedInput + load);
        double sensor = Sensor + g2 * (store - Sensor);
        double ahead = p1 * StoreAhead + b * (input + load);
        double surprise = reading - sensor;

        Store = store + _storeGain * surprise;
        Sensor = sensor + _sensorGain * surprise;
        Load = load + _loadGain * surprise;
        StoreAhead = ahead + _storeAheadGain * surprise + _leak * (store - ahead);
        SensorAhead += g2 * (ahead - SensorAhead) + _sensorAheadGain * surprise;
        return surprise;
    }

    /// <summary>Takes the state of an observer of the same model.</summary>
    public void CopyFrom(Observer other)
    {
        Store = other.Store;
        Sensor = other.Sensor;
        Load = other.Load;
        StoreAhead = other.StoreAhead;
        SensorAhead = other.SensorAhead;
    }
}
