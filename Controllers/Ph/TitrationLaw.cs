using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// pH control through the titration curve. A <see cref="TankEstimator"/> follows the tank's contents and the feed's
/// strength; a <see cref="TankPredictor"/> looks past any delay; and the law doses what takes the contents to the setpoint's point on the
/// <see cref="TitrationCurve"/>. Flows are in tank volumes per period: f of feed, u of reagent, q = f + u. A period
/// replaces the share q / h(q) of the tank, where h = 1 + q/2 + q²/12 is the Padé form of q / (1 - e^-q).
/// </summary>
public sealed class TitrationLaw : ControlLaw
{
    private const double LargestFlush = 50;

    // A strength is proved by holding the setpoint this nearly while the feed in the tank is replaced so many times. A dead or reversed probe cannot.
    private const float HeldBand = 0.5f;
    private const double ProvingVolumes = 3;

    private readonly TitrationCurve _curve;
    private readonly TankEstimator _tank;
    private readonly TankPredictor? _predictor;
    private readonly double _closes, _perPercent, _fixedFeed, _feedPerFlow, _min, _max;

    // The curve at the setpoint.
    private double _base, _perShare, _ionised;
    private double _feed, _heldVolumes;
    private float _reading, _setpoint = float.MaxValue;

    /// <exception cref="ArgumentException"><see cref="TitrationSettings.Check"/> finds a problem.</exception>
    public TitrationLaw(TitrationSettings settings)
    {
        if (settings.Check() != PhProblem.None)
        {
            throw new ArgumentException("settings.Check() names a problem");
        }

        float period = settings.PeriodSeconds;
        _curve = new TitrationCurve(settings);
        var probe = new ProbeInverse(settings.ProbeLagSeconds / period);
        _tank = new TankEstimator(settings, probe, _curve);
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _closes = settings.ResponseSeconds > 0 ? Elementary.Approach(period / settings.ResponseSeconds) : 1;
        double perLitrePerMinute = period / (60.0 * settings.VolumeLitres);
        _perPercent = perLitrePerMinute * settings.PumpLitresPerMinute / 100;
        _fixedFeed = settings.FlowIsMeasured ? 0 : perLitrePerMinute * settings.FeedLitresPerMinute;
        _feedPerFlow = settings.FlowIsMeasured ? perLitrePerMinute : 0;
        if (settings.MixingDelaySeconds / period + probe.DelayPeriods > 0)
        {
            _predictor = new TankPredictor(settings.MixingDelaySeconds / period, probe, _tank);
        }
    }

    /// <summary>The feed's strength as last proved, as in the settings. It also takes up errors in the reagent and the flows.</summary>
    public float StrengthFactor => _tank.StrengthFactor;

    private double DelayPeriods => _predictor == null ? 0 : _predictor.DelayPeriods;

    public override void Reset(float reading, float output, float disturbance)
    {
        // A tank that is fed and not dosed is not at rest, so the period before the first sample must move nothing.
        double dose = output > 0 ? output * _perPercent : 0;
        _feed = dose > 0 ? _fixedFeed + _feedPerFlow * (disturbance > 0 ? disturbance : 0) : 0;
        _curve.MoveTo(reading);
        _tank.Strength = _tank.Proved;

        // The flows then do not tell what is in the tank, but the reading does.
        double balance = _tank.Strength * _curve.Ionised - _curve.PerShare;
        double share = _feed > 0 ? _feed / (_feed + dose) : _curve.Base <= 0 ? 0 : balance > _curve.Base ? _curve.Base / balance : 1;
        _tank.Rest(share);
        _reading = reading;
        _predictor?.Rest(_feed, dose, share);
        _heldVolumes = 0;
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        double next = disturbance > 0 ? _fixedFeed + _feedPerFlow * disturbance : _fixedFeed;
        if (_predictor == null)
        {
            _tank.Step(_feed, applied * _perPercent, reading);
        }
        else
        {
            _predictor.Step(_feed, applied * _perPercent, next, reading, reading - _reading);
        }

        _feed = next;
        _reading = reading;
    }

    /// <summary>There is no integrator to preset: the feed's strength, which is also learned in manual, carries the load.</summary>
    public override void Engage(float setpoint, float output) => _heldVolumes = 0;

    public override float Demand(float setpoint)
    {
        if (setpoint != _setpoint)
        {
            _setpoint = setpoint;
            _curve.MoveTo(setpoint);
            _base = _curve.Base;
            _perShare = _curve.PerShare;
            _ionised = _curve.Ionised;
        }

        TankEstimator tank = _tank;
        double feed = _feed;
        if (_reading - setpoint is > HeldBand or < -HeldBand)
        {
            _heldVolumes = 0;
        }
        else if ((_heldVolumes += feed) > ProvingVolumes * tank.Share)
        {
            tank.Proved = tank.Strength;
            _heldVolumes = 0;
        }

        // The charge balance at the setpoint is Base - pull. A period changes it by (q pull - f demand) / h(q).
        double demand = tank.Strength * _ionised - _perShare;
        double pull = tank.Acid * _ionised - tank.Share * _perShare;
        if (_predictor is { } predictor)
        {
            pull = predictor.Kept * pull + predictor.ShareToCome * demand;
            feed = predictor.FeedAhead;
        }

        // So q solves (change/12) q² + (change/2 - pull) q + change + f demand = 0. Its linear part does for a small change.
        double change = _closes * (pull - _base);
        double flush = (change < 0 ? -change : change) < 0.01 * pull ? (change + feed * demand) / (pull - change / 2) : Flush(change, pull, change + feed * demand);
        double percent = (flush - feed) / _perPercent;
        return (float)(percent > _max ? _max : percent < _min ? _min : percent);
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not TitrationLaw old || old._perPercent != _perPercent || old._feedPerFlow != _feedPerFlow
            || old.DelayPeriods != DelayPeriods || !_curve.Matches(old._curve) || !_tank.Adopt(old._tank))
        {
            return false;
        }

        _reading = old._reading;
        _predictor?.CopyFrom(old._predictor!);
        _feed = old._feed;
        return true;
    }

    /// <summary>The root of a q² - b q + c near c / b, for a large change, by two steps of Newton's method; the largest flush if there is none.</summary>
    private static double Flush(double change, double pull, double c)
    {
        double a = change / 12, b = pull - change / 2;
        if (pull <= 1e-30 || b <= 0.25 * pull)
        {
            return change > 0 ? LargestFlush : 0;
        }

        double q = c / b;
        for (int i = 0; i < 2 && q < LargestFlush; i++)
        {
            double slope = b - 2 * a * q;
            q = slope > 0.01 * b ? (c - a * q * q) / slope : LargestFlush;
        }

        return q;
    }
}
