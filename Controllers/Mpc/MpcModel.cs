using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Mpc;

/// <summary>
/// The plant as a store (a lag or an integrator), a sensor lag behind it, and a delay. Sampled, with input u:
/// <code>
/// store(k+1)  = p1 store(k) + b u(k - D)
/// sensor(k+1) = p2 sensor(k) + (1 - p2) store(k+1)
/// </code>
/// </summary>
public sealed class MpcModel
{
    public readonly bool Integrating;

    /// <summary>As <see cref="MpcSettings.Gain"/>.</summary>
    public double Gain;

    /// <summary>The longer lag; 0 when the store integrates.</summary>
    public double StoreSeconds;

    public double SensorSeconds;
    public double DelaySeconds;

    internal readonly double PeriodSeconds;
    internal double StoreSamples;
    internal double SensorSamples;
    internal double StorePole;
    internal double SensorPole;
    internal double InputGain;
    internal float DelaySamples;

    internal MpcModel(MpcSettings settings)
    {
        double longer = settings.Tau1Seconds > settings.Tau2Seconds ? settings.Tau1Seconds : settings.Tau2Seconds;
        double shorter = settings.Tau1Seconds > settings.Tau2Seconds ? settings.Tau2Seconds : settings.Tau1Seconds;
        Integrating = settings.Integrating;
        PeriodSeconds = settings.PeriodSeconds;
        Gain = settings.Gain;
        StoreSeconds = Integrating ? 0 : longer;

        // Behind an integrator there is room for one lag; Skogestad's half rule shares out the other.
        SensorSeconds = Integrating ? longer + shorter / 2 : shorter;
        DelaySeconds = settings.DelaySeconds + (Integrating ? shorter / 2 : 0);
        Sample();
    }

    internal bool Is(double gain, double storeSeconds, double sensorSeconds, double delaySeconds) =>
        Gain == gain && StoreSeconds == storeSeconds && SensorSeconds == sensorSeconds && DelaySeconds == delaySeconds;

    /// <summary>Works out p1, p2, b and D from the continuous model.</summary>
    internal void Sample()
    {
        // The observer divides by each pole and by their difference, so none of the three may be 0.
        double store = StoreSeconds / PeriodSeconds;
        double sensor = SensorSeconds / PeriodSeconds;
        store = store < 0.125 ? 0.125 : store;
        sensor = sensor < 0.1 ? 0.1 : sensor;
        sensor = !Integrating && sensor > 0.999 * store ? 0.999 * store : sensor;

        double storeShare = Integrating ? 0 : Elementary.Approach(1 / store);
        double sensorShare = Elementary.Approach(1 / sensor);
        StoreSamples = store;
        SensorSamples = sensor;
        StorePole = 1 - storeShare;
        SensorPole = 1 - sensorShare;
        InputGain = Gain * (Integrating ? PeriodSeconds : storeShare);

        // The sampled sensor lag answers up to half a period early; the delay makes that up.
        double early = sensor - SensorPole / sensorShare;
        DelaySamples = (float)(DelaySeconds / PeriodSeconds + (sensor > 0.1 ? early : 0));
    }
}
