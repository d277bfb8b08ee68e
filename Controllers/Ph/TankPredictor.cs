using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// Smith's predictor for a tank that answers late. It runs the tank's flows without the delay, and keeps its own past to
/// compare with the estimator, which follows the tank as the probe shows it. Flows are in tank volumes per period.
/// </summary>
public sealed class TankPredictor
{
    /// <summary>The mixing delay, and what is left of the probe's lag.</summary>
    public readonly double DelayPeriods;

    /// <summary>The feed that a dose given now will meet, extrapolated from the flow's smoothed slope.</summary>
    public double FeedAhead;

    /// <summary>When a dose given now acts, the tank will hold this share of what the probe now shows, and this share of newer feed.</summary>
    public double Kept, ShareToCome;

    /// <summary>The last period's feed, as late as the probe shows it.</summary>
    public double FeedSeen;

    private const int Slots = 32;

    // The lag on the feed's slope, as a share of the delay. It holds the gain on flow noise below 8.
    private const double SlopeSmoothing = 0.15;

    private readonly DelayLine _doses, _shares;
    private readonly double _mixingPeriods, _probePeriods, _slopeFollows;
    private readonly float _lineDelay;
    private double _share, _slope;

    public TankPredictor(float mixingPeriods, float probePeriods)
    {
        _mixingPeriods = mixingPeriods;
        _probePeriods = probePeriods;
        DelayPeriods = _lineDelay = mixingPeriods + probePeriods;
        _slopeFollows = 1 / (1 + SlopeSmoothing * DelayPeriods);
        _doses = new DelayLine(_lineDelay, Slots);
        _shares = new DelayLine(_lineDelay, Slots);
    }

    public void Rest(double feed, double dose, double share)
    {
        _doses.Fill((float)dose);
        _shares.Fill((float)share);
        _share = share;
        FeedAhead = feed;
        _slope = 0;
    }

    /// <summary>Takes the last period's feed and dose, and the feed of the coming one.</summary>
    /// <returns>The dose that the probe has just shown.</returns>
    public double Step(double feed, double dose, double nextFeed)
    {
        double flush = FeedAhead + dose, share = _share, slope = _slope;
        _share = share += (flush - dose - flush * share) / (1 + flush * (0.5 + flush / 12));
        flush *= DelayPeriods;
        ShareToCome = share - (Kept = 1 / (1 + flush * (1 + flush * (0.5 + flush / 6)))) * _shares.Step((float)share, _lineDelay);

        // A feed that has just started has no slope to go by.
        double seen = feed - slope * _probePeriods;
        _slope = slope = feed > 0 ? slope + _slopeFollows * (nextFeed - feed - slope) : 0;
        nextFeed += slope * _mixingPeriods;
        FeedAhead = nextFeed > 0 ? nextFeed : 0;
        FeedSeen = seen > 0 ? seen : 0;
        return _doses.Step((float)dose, _lineDelay);
    }

    /// <summary>Takes over the past of a predictor with the same delay.</summary>
    public void CopyFrom(TankPredictor other)
    {
        _doses.CopyFrom(other._doses, 1, 0);
        _shares.CopyFrom(other._shares, 1, 0);
        FeedAhead = other.FeedAhead;
        _share = other._share;
        _slope = other._slope;
    }
}
