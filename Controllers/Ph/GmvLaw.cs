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

    private const double PaperReagentMolar = 0.05;

    // A stretch begins with a move of a tenth of the pump's range, is judged every four samples and ends by the twelfth.
    private const double LeastMove = 0.1;
    private const int LongestStretch = 12;

    // An estimate of the dose's effect that fell to nothing, or changed sign, would shut the pump for good.
    private const double WeakestFactor = 0.1;

    private readonly PhTransform _transform;
    private readonly BilinearFit _fit;
    private readonly ResponseEvidence _evidence = new();
    private readonly double _pole, _moveWeight, _reagentMolar, _turnover, _reagentPerDose, _weakestEffect, _designD2;

    // The feed is a share of the pump's flow: fixed, or in proportion to the measured one.
    private readonly double _pumpFlow, _fixedFeed, _feedPerFlow, _min, _max;
    private readonly bool _learns;

    // (1 - p1) w is linear in η.
    private double _target, _targetPerEta;
    private double _eta, _y, _feed, _dose;
    private float _setpoint = float.MaxValue;
    private bool _fits;

    // A sample is judged if its move is this large; within a stretch that is 0.
    private double _judgedMoveSquared;

    /// <exception cref="ArgumentException"><see cref="GmvSettings.Check"/> finds a problem.</exception>
    public GmvLaw(GmvSettings settings)
    {
        if (settings.Check() != PhProblem.None)
        {
            throw new ArgumentException("settings.Check() names a problem");
        }

        double scale = PaperReagentMolar / settings.ReagentMolar;
        _transform = new PhTransform(settings, scale);
        _pole = settings.Pole;
        _moveWeight = settings.MoveWeight;
        _learns = settings.Learns;
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _reagentMolar = settings.ReagentMolar;
        _pumpFlow = settings.PumpLitresPerMinute;
        _fixedFeed = settings.FlowIsMeasured ? 0 : settings.FeedLitresPerMinute / _pumpFlow;
        _feedPerFlow = settings.FlowIsMeasured ? 1 / _pumpFlow : 0;
        _turnover = _pumpFlow * settings.PeriodSeconds / (60 * settings.VolumeLitres);
        _reagentPerDose = _turnover * _reagentMolar;

        // θ(0) from the tank's own equation, eq 10.
        BilinearModel factors = settings.Factors;
        double designB1 = -_turnover * (1 + 1e-7 / settings.FeedConstant) * PaperReagentMolar;
        _designD2 = _turnover * settings.FeedMolar * scale;
        _weakestEffect = WeakestFactor * designB1;
        Kept.G0 = factors.G0 - _pole;
        Kept.B1 = factors.B1 * designB1;
        Kept.D1 = factors.D1 * -_turnover;
        Kept.D2 = factors.D2 * _designD2;
        _fit = new BilinearFit(settings.Covariance, settings.ResetError, _weakestEffect);
        _fit.CopyModel(Kept);
        Conclude(ResponseVerdict.Undecided);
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
        _dose = output > 0 ? output * 0.01 : 0;
        _feed = _dose > 0 ? _fixedFeed + _feedPerFlow * (disturbance > 0 ? disturbance : 0) : 0;
        _eta = _dose > 0 ? _reagentMolar * _dose / (_dose + _feed) : ReagentAt(reading);
        _y = _transform.Excess(reading, _eta);
        _fit.CopyModel(Kept);
        Conclude(ResponseVerdict.Undecided);
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        // Eq 1 over the period, with the Padé form of the exponential.
        double dose = applied * 0.01, feed = _feed, last = _y, flush = (feed + dose) * _turnover;
        double y = _y = _transform.Excess(reading, _eta += (dose * _reagentPerDose - flush * _eta) / (1 + flush * (0.5 + flush / 12)));
        if (_fits)
        {
            _fit.Update(last, dose, feed, y - _pole * last);
        }

        double move = dose - _dose;
        if (move * move >= _judgedMoveSquared)
        {
            _judgedMoveSquared = 0;
            if (_evidence.Add(last - y, move) % 4 == 0)
            {
                Review();
            }
        }

        _dose = dose;
        feed = _fixedFeed + _feedPerFlow * disturbance;
        _feed = feed > 0 ? feed : 0;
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
        if (setpoint != _setpoint)
        {
            _setpoint = setpoint;
            _target = (1 - _pole) * _transform.Excess(setpoint, 0);
            _targetPerEta = ((1 - _pole) * _transform.Excess(setpoint, _reagentMolar) - _target) / _reagentMolar;
        }

        BilinearModel model = _fit;
        double bilinear = model.D1 * _y, beta = model.B1 + bilinear;
        if (beta > _weakestEffect)
        {
            beta = _weakestEffect;
        }

        double shortfall = _target + _targetPerEta * _eta - model.G0 * _y - (bilinear + model.D2) * _feed;
        double percent = 100 * (beta * shortfall + _moveWeight * _dose) / (beta * beta + _moveWeight);
        return (float)(percent > _max ? _max : percent < _min ? _min : percent);
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not GmvLaw old || old._weakestEffect != _weakestEffect || old._designD2 != _designD2
            || old._reagentMolar != _reagentMolar || old._pumpFlow != _pumpFlow || !_transform.Matches(old._transform))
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

    private static bool Near(double a, double b) => Elementary.Abs(a - b) <= 1e-4 * Elementary.Abs(a);

    private static double Factor(double value, double design)
    {
        double factor = value / design;
        return factor > GmvSettings.LargestFactor ? GmvSettings.LargestFactor : factor < -GmvSettings.LargestFactor ? -GmvSettings.LargestFactor : factor;
    }

    /// <summary>
    /// Keeps the model when the data show a response, and goes back to the kept one when they are flat or reversed.
    /// Unrelated data may be a change of feed, which only learning can correct, so it goes on but is not kept.
    /// </summary>
    private void Review()
    {
        ResponseVerdict verdict = _evidence.Judge(LeastMove, 0, -_weakestEffect, ResponseVerdict.Undecided);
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

        Conclude(verdict);
    }

    /// <summary>Ends a stretch. After flat or reversed data the fit waits for the next verdict.</summary>
    private void Conclude(ResponseVerdict verdict)
    {
        Verdict = verdict;
        _fits = _learns && verdict is not (ResponseVerdict.Flat or ResponseVerdict.Reversed);
        _judgedMoveSquared = _fits ? LeastMove * LeastMove : _learns ? 0 : double.MaxValue;
        _evidence.Clear();
    }

    /// <summary>η of the mixture of feed and reagent that has this pH. With the pump at rest the flows do not tell it.</summary>
    private double ReagentAt(float ph)
    {
        // The excess that a mixture holds, less the excess that this pH implies, is linear in η.
        double allFeed = _designD2 / _turnover - _transform.Excess(ph, 0);
        double allReagent = _weakestEffect / (WeakestFactor * _turnover) - _transform.Excess(ph, _reagentMolar);
        return allFeed <= 0 ? 0 : allReagent >= 0 ? _reagentMolar : _reagentMolar * allFeed / (allFeed - allReagent);
    }
}
