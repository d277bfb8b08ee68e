using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// The bilinear self-tuning generalised minimum variance law of Kim et al., "Modelling of a pH titration process and
/// design of a self-tuning pH controller". On the <see cref="PhTransform"/>ed reading y, with feed f and dose u:
/// <code>
/// y(t+1) - p1 y(t) = g0 y + b1 u + d1 (f + u) y + d2 f                        eq 20, fitted by least squares
/// u = [β ((1 - p1) w - g0 y - d1 f y - d2 f) + q u(t-1)] / (β² + q)           eq 19, β = b1 + d1 y
/// </code>
/// </summary>
public sealed class GmvLaw : ControlLaw
{
    private const int G0 = 0, B1 = 1, D1 = 2, D2 = 3;
    private const float PaperReagentMolar = 0.05f;
    private const int LongestStretch = 12;
    private const float LeastMove = 0.1f;

    // No estimate of the dose's effect may be less than this share of the design value, or of the other sign.
    private const float LeastEffect = 0.1f;

    private readonly PhTransform _measured, _target;
    private readonly RecursiveLeastSquares _fit;
    private readonly ResponseEvidence _evidence = new();
    private readonly float[] _kept;
    private readonly float _pole, _moveWeight, _covariance, _resetError, _min, _max;
    private readonly float _reagentMolar, _scale, _turnover, _pumpFlow, _fixedFlow, _designB1, _designD2;
    private readonly bool _flowIsMeasured, _learns;

    private double _eta;
    private float _y, _feed, _dose;

    /// <exception cref="ArgumentException"><see cref="GmvSettings.Check"/> finds a problem.</exception>
    public GmvLaw(GmvSettings settings)
    {
        if (settings.Check() != PhProblem.None)
        {
            throw new ArgumentException();
        }

        _measured = new PhTransform(settings);
        _target = new PhTransform(settings);
        _pole = settings.Pole;
        _moveWeight = settings.MoveWeight;
        _covariance = settings.Covariance;
        _resetError = settings.ResetError;
        _learns = settings.Learns;
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _reagentMolar = settings.ReagentMolar;
        _scale = PaperReagentMolar / _reagentMolar;
        _pumpFlow = settings.PumpLitresPerMinute;
        _fixedFlow = settings.FeedLitresPerMinute;
        _flowIsMeasured = settings.FlowIsMeasured;
        _turnover = _pumpFlow * settings.PeriodSeconds / (60 * settings.VolumeLitres);

        // θ(0) from the tank's own equation, eq 10.
        _fit = new RecursiveLeastSquares(4, _covariance);
        _fit.Estimate[G0] = 1 - _pole;
        _fit.Estimate[B1] = _designB1 = -_turnover * (1 + 1e-7f / settings.FeedConstant) * PaperReagentMolar;
        _fit.Estimate[D1] = -_turnover;
        _fit.Estimate[D2] = _designD2 = _turnover * settings.FeedMolar * _scale;
        _kept = _fit.NewCheckpoint();
        _fit.Save(_kept);
    }

    /// <summary>What the learner made of the last stretch of data.</summary>
    public ResponseVerdict Verdict { get; private set; }

    /// <summary>g0, b1, d1 or d2, by index from 0, as last accepted.</summary>
    public float Coefficient(int index) => _kept[index];

    public override void Reset(float reading, float output, float disturbance)
    {
        _feed = Feed(disturbance);
        _dose = output > 0 ? output / 100 : 0;
        _eta = _dose > 0 ? _reagentMolar * _dose / (_dose + _feed) : 0;
        _y = Transformed(_measured, reading);
        _fit.Restore(_kept);
        _evidence.Clear();
        Verdict = ResponseVerdict.Undecided;
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        // Eq 1 over the period, with the (2,2) Padé form of the exponential.
        float dose = applied > 0 ? applied / 100 : 0;
        float flush = (_feed + dose) * _turnover;
        _eta += (dose * _turnover * _reagentMolar - flush * _eta) / (1 + flush * (0.5f + flush / 12));

        float y = Transformed(_measured, reading);
        if (_learns)
        {
            Learn(y, dose);
        }

        _y = y;
        _dose = dose;
        _feed = Feed(disturbance);
    }

    public override void Engage(float setpoint, float output)
    {
        // There is no integrator to preset: the model, which is also learned in manual, carries the load.
        if (Verdict == ResponseVerdict.Unrelated)
        {
            _fit.Restore(_kept);
        }
    }

    public override float Demand(float setpoint)
    {
        float[] theta = _fit.Estimate;
        float y = _y, d1 = theta[D1];
        float beta = theta[B1] + d1 * y;

        // Far on the alkaline side β would change sign, and with it the action.
        beta = beta < LeastEffect * _designB1 ? beta : LeastEffect * _designB1;
        float shortfall = (1 - _pole) * Transformed(_target, setpoint) - theta[G0] * y - (d1 * y + theta[D2]) * _feed;
        float percent = (float)(100 * ((double)beta * shortfall + _moveWeight * _dose) / ((double)beta * beta + _moveWeight));
        return percent > _max ? _max : percent < _min ? _min : percent;
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not GmvLaw old || old._designB1 != _designB1 || old._designD2 != _designD2
            || old._reagentMolar != _reagentMolar || old._pumpFlow != _pumpFlow || !_measured.Matches(old._measured))
        {
            return false;
        }

        _eta = old._eta;
        _y = old._y;
        _feed = old._feed;
        _dose = old._dose;
        _fit.CopyFrom(old._fit);
        Array.Copy(old._kept, _kept, _kept.Length);

        // g0 has p1 in it.
        _fit.Estimate[G0] += old._pole - _pole;
        _kept[G0] += old._pole - _pole;
        return true;
    }

    private void Learn(float y, float dose)
    {
        RecursiveLeastSquares fit = _fit;
        float[] x = fit.Regressor, theta = fit.Estimate;
        if (Verdict is not (ResponseVerdict.Flat or ResponseVerdict.Reversed))
        {
            x[G0] = _y;
            x[B1] = dose;
            x[D1] = (_feed + dose) * _y;
            x[D2] = _feed;
            float error = y - _pole * _y - fit.Predict();
            if (error > _resetError || error < -_resetError)
            {
                fit.ResetCovariance(_covariance);
            }

            fit.Update(y - _pole * _y);
            theta[B1] = theta[B1] < LeastEffect * _designB1 ? theta[B1] : LeastEffect * _designB1;
        }

        Review(y, dose);
    }

    /// <summary>
    /// Keeps the model when the data show a response, and goes back to the kept one when they are flat or reversed.
    /// Unrelated data may be a change of feed, which only learning can correct, so it goes on but is not kept.
    /// </summary>
    private void Review(float y, float dose)
    {
        RecursiveLeastSquares fit = _fit;
        _evidence.Add(_y - y, dose - _dose);
        ResponseVerdict verdict = _evidence.Judge(LeastMove, 0, -LeastEffect * _designB1);
        if (verdict == ResponseVerdict.Responds)
        {
            fit.Save(_kept);
        }
        else if (_evidence.Count < LongestStretch)
        {
            return;
        }
        else if (verdict is ResponseVerdict.Flat or ResponseVerdict.Reversed)
        {
            fit.Restore(_kept);
        }

        Verdict = verdict;
        _evidence.Clear();
    }

    private float Transformed(PhTransform transform, float ph)
    {
        transform.MoveTo(ph);

        // The bound is far beyond any real tank, and keeps a wild reading from overflowing the fit.
        double y = _scale * (transform.Free + transform.PerReagent * _eta);
        return y > 100 ? 100 : y < -100 ? -100 : (float)y;
    }

    /// <summary>The feed flow as a share of the pump's.</summary>
    private float Feed(float disturbance)
    {
        float share = (_flowIsMeasured ? disturbance : _fixedFlow) / _pumpFlow;
        return share < 0 ? 0 : share > 1e6f ? 1e6f : share;
    }
}
