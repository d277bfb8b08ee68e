using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Mpc;

/// <summary>Turns a measured disturbance into the load that it puts on the plant's input: a gain, a delay and a lag.</summary>
internal sealed class FeedForward(MpcSettings settings)
{
    private const int Slots = 13;

    /// <summary>Percent of output that cancels one unit of the disturbance.</summary>
    public readonly float Gain = settings.FeedForwardGain;

    private readonly DelayLine _line = new(settings.FeedForwardDelaySeconds / settings.PeriodSeconds, Slots);
    private readonly float _delaySamples = settings.FeedForwardDelaySeconds / settings.PeriodSeconds;
    private readonly double _share = settings.FeedForwardLagSeconds > 0 ? Elementary.Approach((double)settings.PeriodSeconds / settings.FeedForwardLagSeconds) : 1;
    private double _load;

    /// <summary>The load of a disturbance that has long been there, in percent of output.</summary>
    public double Reset(float disturbance)
    {
        _line.Fill(disturbance);
        return _load = -(double)Gain * disturbance;
    }

    /// <summary>The load for the coming period, in percent of output.</summary>
    public double Step(float disturbance) => _load -= _share * ((double)Gain * _line.Step(disturbance, _delaySamples) + _load);

    public void CopyFrom(FeedForward other)
    {
        _line.CopyFrom(other._line, 1, 0);
        _load = other._load;
    }
}
