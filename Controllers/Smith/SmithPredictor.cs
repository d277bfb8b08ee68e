using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Smith;

/// <summary>
/// Predicts the process value one dead time ahead:
/// <code>
/// p = m + M(s) (y - m e^(-L s))
/// Smith, stable plant:          m = K G1 u,            M = 1
/// Watanabe, integrating plant:  m = G1 K / (s + α) u,  M = (a s + μ) / (s + μ)
/// </code>
/// G1 is the lags. Under a load an integrating m ramps for ever, so only its change per sample is ever formed:
/// p = y + (m - m e^(-L s)) + (a - 1) s / (s + μ) (y - m e^(-L s)).
/// </summary>
internal sealed class SmithPredictor
{
    private const int DelaySlots = 256;

    private readonly SampledLag _first;
    private readonly SampledLag _second;
    private readonly DelayLine _delay;
    private readonly bool _integrating;
    private readonly float _delaySamples;
    private readonly double _gain;
    private readonly double _leak;
    private readonly double _compensatorDecay;
    private readonly double _compensatorGain;
    private double _lagged;
    private double _change;
    private double _inTransit;
    private double _highPassed;
    private float _reading;

    public SmithPredictor(SmithSettings settings)
    {
        double period = settings.PeriodSeconds;
        _first = new SampledLag(settings.Tau1Seconds / period);
        _second = new SampledLag(settings.Tau2Seconds / period);
        _delaySamples = settings.DelaySeconds / settings.PeriodSeconds;
        _delay = new DelayLine(_delaySamples, DelaySlots);
        _integrating = settings.Integrating;
        _gain = settings.Gain;
        if (_integrating)
        {
            // Eq 22 in sampled form: a makes 1 - M e^(-L s) vanish at s = -α, so that a load leaves no slow tail or offset.
            double alpha = settings.LeakPerSecond * period;
            _gain *= period;
            _leak = Elementary.Approach(alpha);
            _compensatorDecay = Elementary.Exp(-period / settings.CompensatorOrDefault());
            double reach = _leak > 0 ? Elementary.Approach(alpha * _delaySamples) / _leak : _delaySamples;
            _compensatorGain = reach * (1 - _leak - _compensatorDecay);
        }
    }

    public void Reset(float reading, float output)
    {
        _first.Value = _second.Value = _lagged = output;
        _change = _inTransit = _highPassed = 0;
        _reading = reading;
        _delay.Fill(0);
    }

    /// <summary>Takes one sample and returns the prediction.</summary>
    public float Step(float reading, float applied)
    {
        double mean = _second.Step(_first.Step(applied));
        double lagged = _integrating ? mean : _second.Value;
        _change = (_integrating ? _change - _leak * _change : 0) + _gain * (lagged - _lagged);
        _lagged = lagged;

        // The same float enters and leaves the sum, so rounding does not pile up in it.
        float entering = (float)_change;
        float leaving = _delay.Step(entering);
        _inTransit += (double)entering - leaving;
        _highPassed = _compensatorDecay * _highPassed + ((double)reading - _reading - leaving);
        _reading = reading;
        return (float)(reading + _inTransit + _compensatorGain * _highPassed);
    }

    /// <summary>Continues another predictor's history if it has the same model; any other history would leave an offset.</summary>
    public bool Adopt(SmithPredictor old)
    {
        if (old._integrating != _integrating || old._gain != _gain || old._delaySamples != _delaySamples || old._leak != _leak
            || old._compensatorDecay != _compensatorDecay)
        {
            return false;
        }

        _first.Value = old._first.Value;
        _second.Value = old._second.Value;
        _lagged = old._lagged;
        _change = old._change;
        _inTransit = old._inTransit;
        _highPassed = old._highPassed;
        _reading = old._reading;
        _delay.CopyFrom(old._delay, 1, 0);
        return true;
    }
}
