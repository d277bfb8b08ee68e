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
    /// <summary>The model as last accepted.</summary>
    public readonly BilinearModel Kept = new();

    /// <summary>What the learner made of the last stretch of data.</summary>
    public ResponseVerdict Verdict;

    /// <summary>Whether <see cref="Kept"/> has changed since the law was built.</summary>
    public bool HasLearned;

    private const float PaperReagentMolar = 0.05f;
    private const float LargestFeed = 1e4f;

    // A stretch is judged every four samples and ends by the twelfth. It needs moves of a tenth of the pump's range.
    private const int LongestStretch = 12;
    private const float LeastMove = 0.1f;

    // An estimate of the dose's effect that fell to nothing, or changed sign, would shut the pump for good.
    private const float WeakestFactor = 0.1f;

    private readonly PhTransform _measured, _target;
    private readonly BilinearFit _fit;
    private readonly ResponseEvidence _evidence = new();
    private readonly float _pole, _moveWeight, _min, _max;
    private readonly float _reagentMolar, _turnover, _pumpFlow, _fixedFeed, _weakestEffect, _designD2;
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

        float scale = PaperReagentMolar / settings.ReagentMolar;
        _measured = new PhTransform(settings, scale);
        _target = new PhTransform(settings, scale);
        _pole = settings.Pole;
        _moveWeight = settings.MoveWeight;
        _learns = settings.Learns;
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _reagentMolar = settings.ReagentMolar;
        _pumpFlow = settings.PumpLitresPerMinute;
        _fixedFeed = settings.FeedLitresPerMinute / _pumpFlow;
        _flowIsMeasured = settings.FlowIsMeasured;
        _turnover = _pumpFlow * settings.PeriodSeconds / (60 * settings.VolumeLitres);

        // θ(0) from the tank's own equation, eq 10.
        BilinearModel factors = settings.Factors;
        float designB1 = -_turnover * (1 + 1e-7f / settings.FeedConstant) * PaperReagentMolar;
        _designD2 = _turnover * settings.FeedMolar * scale;
        _weakestEffect = WeakestFactor * designB1;
        Kept.G0 = factors.G0 - _pole;
        Kept.B1 = factors.B1 * designB1;
        Kept.D1 = factors.D1 * -_turnover;
        Kept.D2 = factors.D2 * _designD2;
        _fit = new BilinearFit(settings.Covariance, settings.ResetError);
        _fit.CopyModel(Kept);
    }

    /// <summary>The accepted model in the form of <see cref="GmvSettings.Factors"/>, to carry into another run.</summary>
    public BilinearModel ReadFactors() => new()
    {
        G0 = Factor(Kept.G0 + _pole, 1),
        B1 = Factor(Kept.B1 * WeakestFactor, _weakestEffect),
        D1 = Factor(Kept.D1, -_turnover),
        D2 = Factor(Kept.D2, _designD2),
    };

    public override void Reset(float reading, float output, float disturbance)
    {
        // A tank that is fed and not dosed is not at rest, so the period before the first sample must move nothing.
        _dose = output > 0 ? output / 100 : 0;
        _feed = _dose > 0 ? Feed(disturbance) : 0;
        _eta = _dose > 0 ? _reagentMolar * _dose / (_dose + _feed) : ReagentAt(reading);
        _y = _measured.Excess(reading, _eta);
        _fit.CopyModel(Kept);
        _evidence.Clear();
        Verdict = ResponseVerdict.Undecided;
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        // Eq 1 over the period, with the Padé form of the exponential.
        float dose = applied > 0 ? applied / 100 : 0, last = _y;
        float flush = (_feed + dose) * _turnover;
        float y = _y = _measured.Excess(
            reading, _eta += (dose * _turnover * _reagentMolar - flush * _eta) / (1 + flush * (0.5f + flush / 12)));

        if (_learns)
        {
            if (Verdict is not (ResponseVerdict.Flat or ResponseVerdict.Reversed))
            {
                _fit.Update(last, dose, (_feed + dose) * last, _feed, y - _pole * last);
                if (_fit.B1 > _weakestEffect)
                {
                    _fit.B1 = _weakestEffect;
                }
            }

            if (_evidence.Add(last - y, dose - _dose) % 4 == 0)
            {
                Review();
            }
        }

        _dose = dose;
        _feed = Feed(disturbance);
    }

    public override void Engage(float setpoint, float output)
    {
        // There is no integrator to preset: the model, which is also learned in manual, carries the load.
        if (Verdict == ResponseVerdict.Unrelated)
        {
            _fit.CopyModel(Kept);
        }
    }

    public override float Demand(float setpoint)
    {
        BilinearModel model = _fit;
        float bilinear = model.D1 * _y;
        double beta = model.B1 + bilinear < _weakestEffect ? model.B1 + bilinear : _weakestEffect;
        float shortfall = (1 - _pole) * _target.Excess(setpoint, _eta) - model.G0 * _y - (bilinear + model.D2) * _feed;
        double percent = 100 * (beta * shortfall + _moveWeight * _dose) / (beta * beta + _moveWeight);
        return percent > _max ? _max : percent < _min ? _min : (float)percent;
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not GmvLaw old || old._weakestEffect != _weakestEffect || old._designD2 != _designD2
            || old._reagentMolar != _reagentMolar || old._pumpFlow != _pumpFlow || !_measured.Matches(old._measured))
        {
            return false;
        }

        _eta = old._eta;
        _y = old._y;
        _feed = old._feed;
        _dose = old._dose;

        // The model on probation goes on, unless this law was given another one. g0 has p1 in it.
        if (Near(Kept.G0 + _pole, old.Kept.G0 + old._pole) && Near(Kept.B1, old.Kept.B1) && Near(Kept.D1, old.Kept.D1) && Near(Kept.D2, old.Kept.D2))
        {
            _fit.CopyModel(old._fit);
            _fit.G0 += old._pole - _pole;
        }

        return true;
    }

    private static bool Near(float a, float b) => Elementary.Abs(a - b) <= 1e-4 * Elementary.Abs(a);

    private static float Factor(float value, float design)
    {
        float factor = value / design;
        return factor > GmvSettings.LargestFactor ? GmvSettings.LargestFactor : factor < -GmvSettings.LargestFactor ? -GmvSettings.LargestFactor : factor;
    }

    /// <summary>
    /// Keeps the model when the data show a response, and goes back to the kept one when they are flat or reversed.
    /// Unrelated data may be a change of feed, which only learning can correct, so it goes on but is not kept.
    /// </summary>
    private void Review()
    {
        ResponseVerdict verdict = _evidence.Judge(LeastMove, 0, -_weakestEffect, Verdict);
        if (verdict == ResponseVerdict.Responds)
        {
            Kept.CopyModel(_fit);
            HasLearned = true;
        }
        else if (_evidence.Count < LongestStretch)
        {
            return;
        }
        else if (verdict is ResponseVerdict.Flat or ResponseVerdict.Reversed)
        {
            _fit.CopyModel(Kept);
        }

        Verdict = verdict;
        _evidence.Clear();
    }

    /// <summary>η of the mixture of feed and reagent that has this pH. With the pump at rest the flows do not tell it.</summary>
    private double ReagentAt(float ph)
    {
        // The excess that a mixture holds, less the excess that this pH implies, is linear in η.
        float allFeed = _designD2 / _turnover - _measured.Excess(ph, 0);
        float allReagent = _weakestEffect / (WeakestFactor * _turnover) - _measured.Excess(ph, _reagentMolar);
        return allFeed <= 0 ? 0 : allReagent >= 0 ? _reagentMolar : _reagentMolar * allFeed / (allFeed - allReagent);
    }

    /// <summary>The feed flow as a share of the pump's.</summary>
    private float Feed(float disturbance)
    {
        disturbance = _flowIsMeasured ? disturbance / _pumpFlow : _fixedFeed;
        return disturbance < 0 ? 0 : disturbance > LargestFeed ? LargestFeed : disturbance;
    }
}
