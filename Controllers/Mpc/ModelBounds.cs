namespace Dwell.Controllers.Mpc;

/// <summary>The configured model, and how far from it learning may go, however many moves it has seen.</summary>
/// <param name="configured">The model before any learning.</param>
/// <param name="slackSeconds">Room for a time that is configured as 0.</param>
internal sealed class ModelBounds(MpcModel configured, double slackSeconds)
{
    /// <summary>The factor, either way, on the gain and the lags. The delay may double.</summary>
    public const double Trust = 3;

    private readonly double _gain = configured.Gain;
    private readonly double _storeSeconds = configured.StoreSeconds;
    private readonly double _sensorSeconds = configured.SensorSeconds;
    private readonly double _delaySeconds = configured.DelaySeconds;

    public double LongestDelaySeconds => _delaySeconds + _delaySeconds + slackSeconds;

    public bool IsCentre(MpcModel model) => model.Is(_gain, _storeSeconds, _sensorSeconds, _delaySeconds);

    /// <summary>Gives the model these values if all are within bounds. They are floats, so that they are stored exactly.</summary>
    public bool TrySet(MpcModel model, float gain, float storeSeconds, float sensorSeconds, float delaySeconds)
    {
        double ratio = gain / _gain;
        if (ratio > Trust || ratio < 1 / Trust
            || storeSeconds < 0 || storeSeconds > Trust * _storeSeconds + slackSeconds || storeSeconds < _storeSeconds / Trust - slackSeconds
            || sensorSeconds < 0 || sensorSeconds > Trust * _sensorSeconds + slackSeconds
            || delaySeconds < 0 || delaySeconds > LongestDelaySeconds)
        {
            return false;
        }

        bool swap = !model.Integrating && sensorSeconds > storeSeconds;
        model.Gain = gain;
        model.StoreSeconds = model.Integrating ? 0 : swap ? sensorSeconds : storeSeconds;
        model.SensorSeconds = swap ? storeSeconds : sensorSeconds;
        model.DelaySeconds = delaySeconds;
        return true;
    }
}
