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

    private const int Slots = 32;

    // The lag on the feed's slope, as a share of the delay. It holds the gain on flow noise below 8.
    private const double SlopeSmoothing = 0.15;

    // 1 + x + this x² is within 3 % of e^x up to x = 1.
    private const double Curvature = 0.65;

    private readonly TankEstimator _tank;

    // A delay that fits the slots is a ring of (dose, share) pairs, which costs far less than two lines.
    private readonly double[]? _ring;
    private readonly DelayLine? _doses, _shares;
    private readonly double _mixingPeriods, _probePeriods, _slopeFollows, _fraction, _curvature;
    private readonly float _probePole, _probeBoost;
    private double _dose, _share, _smoothFeed;
    private float _probeAhead;
    private int _at;

    public TankPredictor(float mixingPeriods, ProbeInverse probe, TankEstimator tank)
    {
        float delay = mixingPeriods + probe.DelayPeriods;
        DelayPeriods = delay;
        _tank = tank;
        _mixingPeriods = mixingPeriods;
        _probePeriods = probe.DelayPeriods;
        _probePole = probe.Pole;
        _probeBoost = probe.Boost;
        _slopeFollows = 1 / (1 + SlopeSmoothing * delay);
        _curvature = Curvature * delay * delay;
        _fraction = delay - (int)delay;
        if (delay < Slots - 1)
        {
            _ring = new double[2 * (int)delay + 2];
        }
        else
        {
            _doses = new DelayLine(delay, Slots);
            _shares = new DelayLine(delay, Slots);
        }
    }

    public void Rest(double feed, double dose, double share)
    {
        for (int i = 0; _ring != null && i < _ring.Length; i++)
        {
            _ring[i] = i % 2 == 0 ? dose : share;
        }

        _doses?.Fill((float)dose);
        _shares?.Fill((float)share);
        _dose = dose;
        _share = share;
        FeedAhead = _smoothFeed = feed;
        _probeAhead = 0;
    }

    /// <summary>Moves on by a period, and steps the estimator with the flows as late as the probe shows them.</summary>
    /// <param name="feed">The last period's feed.</param>
    /// <param name="dose">The last period's dose.</param>
    /// <param name="nextFeed">The coming period's feed.</param>
    /// <param name="reading">The pH.</param>
    /// <param name="change">Its change over the period.</param>
    public void Step(double feed, double dose, double nextFeed, float reading, float change)
    {
        double share = _share, flush = FeedAhead + dose, rise = (FeedAhead - flush * share) / (1 + flush * (0.5 + flush / 12));
        _share = share += rise;
        Kept = 1 / (1 + flush * (DelayPeriods + flush * _curvature));
        if (_ring is { } ring)
        {
            // The delay's fraction is applied on the way in, and its whole periods by the ring.
            int at = _at;
            ring[at] = dose + _fraction * (_dose - dose);
            ring[at + 1] = share - _fraction * rise;
            _dose = dose;
            _at = at = (at + 2) % ring.Length;
            dose = ring[at];
            ShareToCome = share - Kept * ring[at + 1];
        }
        else
        {
            dose = _doses!.Step((float)dose);
            ShareToCome = share - Kept * _shares!.Step((float)share);
        }

        // A feed that has just started has no slope to go by, and a fixed one has none.
        if (feed <= 0)
        {
            _smoothFeed = nextFeed;
        }
        else if (nextFeed != _smoothFeed)
        {
            double slope = _slopeFollows * (nextFeed - _smoothFeed);
            _smoothFeed += slope;
            nextFeed += slope * _mixingPeriods;
            nextFeed = nextFeed > 0 ? nextFeed : 0;
            feed -= slope * _probePeriods;
            feed = feed > 0 ? feed : 0;
        }

        FeedAhead = nextFeed;
        _tank.Step(feed, dose, reading + (_probeAhead = _probePole * _probeAhead + _probeBoost * change));
    }

    /// <summary>Takes over the past of a predictor with the same delay.</summary>
    public void CopyFrom(TankPredictor other)
    {
        other._ring?.CopyTo(_ring!, 0);
        _doses?.CopyFrom(other._doses!, 1, 0);
        _shares?.CopyFrom(other._shares!, 1, 0);
        FeedAhead = other.FeedAhead;
        _at = other._at;
        _dose = other._dose;
        _share = other._share;
        _smoothFeed = other._smoothFeed;
    }
}
