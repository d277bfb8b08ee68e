using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// pH control through the titration curve. A <see cref="TankEstimator"/> follows the tank's contents and the feed's
/// strength; the law looks past the mixing delay and doses what takes the contents to the setpoint's point on the
/// <see cref="TitrationCurve"/>. Flows are in tank volumes per period: f of feed, u of reagent, q = f + u. A period
/// replaces the share q / h(q) of the tank, where h = 1 + q/2 + q²/12 is the Padé form of q / (1 - e^-q).
/// </summary>
public sealed class TitrationLaw : ControlLaw
{
    private const int DelaySlots = 32;
    private const double LargestFlush = 50;

    // A strength is proved by holding the setpoint this nearly while so many tank volumes pass. A dead or reversed probe cannot.
    private const float HeldBand = 0.5f, ProvingVolumes = 3;

    // The lag on the feed's slope, as a share of the delay. It holds the gain on flow noise below 8.
    private const float SlopeSmoothing = 0.15f;

    private readonly TitrationCurve _atReading, _atSetpoint;
    private readonly TankEstimator _tank;
    private readonly ProbeInverse _probe;
    private readonly DelayLine? _doses, _shares;
    private readonly float _min, _max, _closes, _delayPeriods, _perLitrePerMinute, _perPercent, _fixedFlow;
    private readonly bool _flowIsMeasured;

    private double _feed, _feedAhead, _feedSlope, _dose, _shareAhead, _shareLate, _heldVolumes;
    private float _reading, _setpoint = float.MaxValue;

    /// <exception cref="ArgumentException"><see cref="TitrationSettings.Check"/> finds a problem.</exception>
    public TitrationLaw(TitrationSettings settings)
    {
        if (settings.Check() != PhProblem.None)
        {
            throw new ArgumentException();
        }

        float period = settings.PeriodSeconds;
        _atReading = new TitrationCurve(settings);
        _atSetpoint = new TitrationCurve(settings);
        _probe = new ProbeInverse(settings.ProbeLagSeconds / period);
        _tank = new TankEstimator(settings, _probe);
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _closes = settings.ResponseSeconds > 0 ? (float)Elementary.Approach(period / settings.ResponseSeconds) : 1;
        _perLitrePerMinute = period / (60 * settings.VolumeLitres);
        _perPercent = _perLitrePerMinute * settings.PumpLitresPerMinute / 100;
        _fixedFlow = settings.FeedLitresPerMinute;
        _flowIsMeasured = settings.FlowIsMeasured;

        // The estimator follows the tank as the probe shows it, so what is left of the probe's lag counts as delay.
        _delayPeriods = settings.MixingDelaySeconds / period + _probe.DelayPeriods;
        if (_delayPeriods > 0)
        {
            _doses = new DelayLine(_delayPeriods, DelaySlots);
            _shares = new DelayLine(_delayPeriods, DelaySlots);
        }
    }

    /// <summary>The feed's strength as last proved, as in the settings. It also takes up errors in the reagent and the flows.</summary>
    public float StrengthFactor => _tank.StrengthFactor;

    public override void Reset(float reading, float output, float disturbance)
    {
        reading = reading < -1 ? -1 : reading > 15 ? 15 : reading;
        _feed = Feed(disturbance);
        _dose = output > 0 ? output * _perPercent : 0;
        _atReading.MoveTo(reading);
        _tank.Strength = _tank.Proved;

        // With a pump at rest the flows do not tell what is in the tank, but the reading does.
        double balance = _tank.Strength * _atReading.Ionised - _atReading.PerShare;
        double share = _dose > 0 && _feed > 0 ? _feed / (_feed + _dose)
            : _atReading.Base <= 0 ? 0 : balance > _atReading.Base ? _atReading.Base / balance : 1;
        _tank.Rest(share);
        _probe.Fill(reading);
        _doses?.Fill((float)_dose);
        _shares?.Fill((float)share);
        _shareAhead = _shareLate = share;

        // A tank that is fed and not dosed is not at rest, so the period before the first sample must move nothing.
        _feedAhead = _feed = _dose > 0 ? _feed : 0;
        _feedSlope = _heldVolumes = 0;
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        double feed = _feed, dose = _dose = applied > 0 ? applied * _perPercent : 0;
        _feed = Feed(disturbance);
        _reading = reading;
        if (_doses != null)
        {
            // Smith's predictor: the same tank without the delay, and its own past to compare with.
            double ahead = _feedAhead + dose;
            _shareAhead += (_feedAhead - ahead * _shareAhead) / (1 + ahead * (0.5 + ahead / 12));
            _shareLate = _shares!.Step((float)_shareAhead);
            dose = _doses.Step((float)dose);
            feed = FollowFeed(feed);
            reading = _probe.Step(reading < -1 ? -1 : reading > 15 ? 15 : reading);
        }

        double flush = feed + dose, h = 1 + flush * (0.5 + flush / 12);
        _atReading.MoveTo(reading);
        _tank.Step(1 - flush / h, feed / h, _atReading);
    }

    /// <summary>There is no integrator to preset: the feed's strength, which is also learned in manual, carries the load.</summary>
    public override void Engage(float setpoint, float output) => _heldVolumes = 0;

    public override float Demand(float setpoint)
    {
        TitrationCurve goal = _atSetpoint;
        if (setpoint != _setpoint)
        {
            _setpoint = setpoint;
            goal.MoveTo(setpoint);
        }

        TankEstimator tank = _tank;
        double feed = _feed, share = tank.Share, extra = tank.Acid - share * tank.Strength;
        _heldVolumes = _reading - setpoint < HeldBand && setpoint - _reading < HeldBand ? _heldVolumes + feed + _dose : 0;
        if (_heldVolumes > ProvingVolumes)
        {
            tank.Proved = tank.Strength;
        }

        if (_doses != null)
        {
            feed = _feedAhead;
            double passed = (feed + _dose) * _delayPeriods, kept = 1 / (1 + passed * (1 + passed * (0.5 + passed / 6)));
            share = _shareAhead + kept * (share - _shareLate);
            extra *= kept;
        }

        // The charge balance at the setpoint is Base - pull. A period changes it by (q pull - f demand) / h(q).
        double demand = tank.Strength * goal.Ionised - goal.PerShare;
        double pull = share * demand + extra * goal.Ionised;
        double change = _closes * (pull - goal.Base);
        if (pull <= 1e-30)
        {
            return change > 0 ? _max : _min;
        }

        // So q solves (change/12) q² + (change/2 - pull) q + change + f demand = 0. Its linear part does for a small change.
        double b = pull - change / 2, c = change + feed * demand;
        double flush = b <= 0.25 * pull ? LargestFlush : change * change < 1e-4 * pull * pull ? c / b : Root(change / 12, b, c);
        double percent = (flush - feed) / _perPercent;
        return percent > _max ? _max : percent < _min ? _min : (float)percent;
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not TitrationLaw old || old._perPercent != _perPercent || old._perLitrePerMinute != _perLitrePerMinute
            || old._delayPeriods != _delayPeriods || !_atReading.Matches(old._atReading) || !_tank.Adopt(old._tank))
        {
            return false;
        }

        _probe.Fill(old._probe.Reading);
        _doses?.CopyFrom(old._doses!, 1, 0);
        _shares?.CopyFrom(old._shares!, 1, 0);
        _feed = old._feed;
        _feedAhead = old._feedAhead;
        _feedSlope = old._feedSlope;
        _dose = old._dose;
        _reading = old._reading;
        _shareAhead = old._shareAhead;
        _shareLate = old._shareLate;
        return true;
    }

    /// <summary>The root of a q² - b q + c near c / b, by two steps of Newton's method; the largest flush if there is none.</summary>
    private static double Root(double a, double b, double c)
    {
        double q = c / b;
        for (int i = 0; i < 2 && q < LargestFlush; i++)
        {
            double slope = b - 2 * a * q;
            q = slope > 0.01 * b ? (c - a * q * q) / slope : LargestFlush;
        }

        return q;
    }

    /// <summary>A dose meets the feed of a mixing delay later, so that is extrapolated from the flow's smoothed slope.</summary>
    /// <returns>The last period's feed, as late as the probe shows it.</returns>
    private double FollowFeed(double last)
    {
        double slope = _feedSlope, probeDelay = _probe.DelayPeriods, seen = last - slope * probeDelay;
        slope = _feedSlope = last > 0 ? slope + (_feed - last - slope) / (1 + SlopeSmoothing * _delayPeriods) : 0;
        double ahead = _feed + slope * (_delayPeriods - probeDelay);
        _feedAhead = ahead > 0 ? ahead : 0;
        return seen > 0 ? seen : 0;
    }

    private double Feed(float disturbance)
    {
        double flush = (_flowIsMeasured ? disturbance : _fixedFlow) * (double)_perLitrePerMinute;
        return flush < 0 ? 0 : flush > LargestFlush ? LargestFlush : flush;
    }
}
