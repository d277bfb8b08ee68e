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

    private readonly TitrationCurve _atReading, _atSetpoint;
    private readonly TankEstimator _tank;
    private readonly ProbeInverse _probe;
    private readonly TankPredictor? _predictor;
    private readonly double _closes, _perPercent, _fixedFeed, _feedPerFlow, _min, _max;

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
        _atReading = new TitrationCurve(settings);
        _atSetpoint = new TitrationCurve(settings);
        _probe = new ProbeInverse(settings.ProbeLagSeconds / period);
        _tank = new TankEstimator(settings, _probe);
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _closes = settings.ResponseSeconds > 0 ? Elementary.Approach(period / settings.ResponseSeconds) : 1;
        double perLitrePerMinute = period / (60.0 * settings.VolumeLitres);
        _perPercent = perLitrePerMinute * settings.PumpLitresPerMinute / 100;
        _fixedFeed = settings.FlowIsMeasured ? 0 : perLitrePerMinute * settings.FeedLitresPerMinute;
        _feedPerFlow = settings.FlowIsMeasured ? perLitrePerMinute : 0;
        if (settings.MixingDelaySeconds / period + _probe.DelayPeriods > 0)
        {
            _predictor = new TankPredictor(settings.MixingDelaySeconds / period, _probe.DelayPeriods);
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
        _atReading.MoveTo(reading, 0, 0);
        _tank.Strength = _tank.Proved;

        // The flows then do not tell what is in the tank, but the reading does.
        double balance = _tank.Strength * _atReading.Ionised - _atReading.PerShare;
        double share = _feed > 0 ? _feed / (_feed + dose) : _atReading.Base <= 0 ? 0 : balance > _atReading.Base ? _atReading.Base / balance : 1;
        _tank.Rest(share);
        _probe.Fill(reading);
        _predictor?.Rest(_feed, dose, share);
        _heldVolumes = 0;
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        double feed = _feed, dose = applied * _perPercent;
        double next = _fixedFeed + _feedPerFlow * disturbance;
        _feed = next = next > 0 ? next : 0;
        _reading = reading;
        if (_predictor is { } predictor)
        {
            dose = predictor.Step(feed, dose, next);
            feed = predictor.FeedSeen;
            reading = _probe.Step(reading);
        }

        double flush = feed + dose, h = 1 + flush * (0.5 + flush / 12);
        _tank.Step(1 - flush / h, feed / h, reading, _atReading);
    }

    /// <summary>There is no integrator to preset: the feed's strength, which is also learned in manual, carries the load.</summary>
    public override void Engage(float setpoint, float output) => _heldVolumes = 0;

    public override float Demand(float setpoint)
    {
        TitrationCurve goal = _atSetpoint;
        if (setpoint != _setpoint)
        {
            _setpoint = setpoint;
            goal.MoveTo(setpoint, 0, 0);
        }

        TankEstimator tank = _tank;
        double feed = _feed;
        float error = _reading - setpoint;
        if (error * error > HeldBand * HeldBand)
        {
            _heldVolumes = 0;
        }
        else if ((_heldVolumes += feed) > ProvingVolumes * tank.Share)
        {
            tank.Proved = tank.Strength;
            _heldVolumes = 0;
        }

        // The charge balance at the setpoint is Base - pull. A period changes it by (q pull - f demand) / h(q).
        double demand = tank.Strength * goal.Ionised - goal.PerShare;
        double pull = tank.Acid * goal.Ionised - tank.Share * goal.PerShare;
        if (_predictor is { } predictor)
        {
            pull = predictor.Kept * pull + predictor.ShareToCome * demand;
            feed = predictor.FeedAhead;
        }

        double change = _closes * (pull - goal.Base);
        if (pull <= 1e-30)
        {
            return (float)(change > 0 ? _max : _min);
        }

        // So q solves (change/12) q² + (change/2 - pull) q + change + f demand = 0. Its linear part does for a small change.
        double b = pull - change / 2, c = change + feed * demand;
        double flush = change * change < 1e-4 * pull * pull ? c / b : b <= 0.25 * pull ? LargestFlush : Root(change / 12, b, c);
        double percent = (flush - feed) / _perPercent;
        return (float)(percent > _max ? _max : percent < _min ? _min : percent);
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not TitrationLaw old || old._perPercent != _perPercent || old._feedPerFlow != _feedPerFlow
            || old.DelayPeriods != DelayPeriods || !_atReading.Matches(old._atReading) || !_tank.Adopt(old._tank))
        {
            return false;
        }

        _probe.Fill(old._probe.Reading);
        _predictor?.CopyFrom(old._predictor!);
        _feed = old._feed;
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
}
