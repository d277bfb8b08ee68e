using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Imc;

/// <summary>
/// Internal model control with anti-windup, after Junker, Birkmire and Doyle, "Internal model control of a physical
/// vapor deposition effusion source", and Zheng, Kothare and Morari:
/// <code>
/// Q = F / M₋,  F = 1 / (λ s + 1)^n,  e = r - (y - M u)
/// u = sat(Q1 e - Q2 u),  Q1 = Q(∞),  Q2 = Q1 / Q - 1
/// </code>
/// M and Q2 have the same poles and both see the applied output, so one state x = u / Poles(∇) serves the two.
/// It is in percent, and kept as x, ∇x, ∇²x, ...
/// </summary>
public sealed class ImcLaw : ControlLaw
{
    private const int DelaySlots = 256;

    private readonly float _period;
    private readonly float _min;
    private readonly float _max;
    private readonly double _inverseGain;
    private readonly double _q1;
    private readonly double _inputGain;
    private readonly double _transferDecay;
    private readonly double[] _poleWeights;
    private readonly double[] _zeroWeights;
    private readonly double[] _q2Weights;
    private readonly DelayLine _delay;

    // Doubles: in a float, a lag of 100,000 samples stops a percent short of its input.
    private readonly double[] _state;
    private double _freeResponse;
    private double _demandAtReading;
    private double _transfer;
    private float _reading;

    /// <exception cref="ArgumentException"><see cref="ImcSettings.Check"/> finds a problem.</exception>
    public ImcLaw(ImcSettings settings)
    {
        if (settings.Check() != ImcProblem.None)
        {
            throw new ArgumentException("settings.Check() names a problem");
        }

        var model = new FactoredModel(settings);
        double lambda = settings.LambdaSeconds > 0 ? (double)settings.LambdaSeconds / settings.PeriodSeconds : DefaultLambda(model);
        double[] target = FactoredModel.WithLag(model.Invertible, lambda);
        if (settings.FilterOrder == 2 || (settings.FilterOrder == 0 && model.Poles.Length > 2))
        {
            target = FactoredModel.WithLag(target, lambda);
        }

        _period = settings.PeriodSeconds;
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _inverseGain = 1 / model.Gain;
        _inputGain = 1 / Polynomial.Sum(model.Poles);
        _q1 = Polynomial.Sum(model.Poles) / Polynomial.Sum(target);
        _transferDecay = 1 - Elementary.Approach(1 / lambda);
        _delay = new DelayLine(model.DelaySamples, DelaySlots);

        int size = (model.Poles.Length > target.Length ? model.Poles.Length : target.Length) - 1;
        size = size > model.Zeros.Length ? size : model.Zeros.Length;
        _state = new double[size];
        _poleWeights = new double[size];
        _zeroWeights = new double[size];
        _q2Weights = new double[size];

        // For any polynomial P(∇), P x(k+1) = P(1) ∇^size x(k+1) + Σ (p0 + ... + pi) ∇^i x(k).
        // The model sets that to u for P = Poles, and the demand sets it to e / gain for P = Invertible / F.
        double poleSum = 0;
        double targetSum = 0;
        for (int i = 0; i < size; i++)
        {
            poleSum += i < model.Poles.Length ? model.Poles[i] : 0;
            targetSum += i < target.Length ? target[i] : 0;
            _poleWeights[i] = poleSum;
            _zeroWeights[i] = i < model.Zeros.Length ? model.Zeros[i] : 0;
            _q2Weights[i] = _q1 * targetSum - poleSum;
        }
    }

    public override void Reset(float reading, float output, float disturbance)
    {
        for (int i = 0; i < _state.Length; i++)
        {
            _state[i] = i == 0 ? output : 0;
        }

        _delay.Fill(output);
        _freeResponse = output;
        _demandAtReading = output;
        _reading = reading;
        _transfer = 0;
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        double[] state = _state;
        double difference = (applied - _freeResponse) * _inputGain;
        double free = 0;
        double undelayed = 0;
        double q2 = 0;
        for (int i = state.Length - 1; i >= 0; i--)
        {
            difference += state[i];
            state[i] = difference;
            free += _poleWeights[i] * difference;
            undelayed += _zeroWeights[i] * difference;
            q2 += _q2Weights[i] * difference;
        }

        _freeResponse = free;
        _demandAtReading = _q1 * _delay.Step((float)undelayed) - q2;
        _reading = reading;
    }

    /// <summary>IMC has no integral to preset, so what it would ask beyond the present output fades in with λ.</summary>
    public override void Engage(float setpoint, float output)
    {
        double demand = Unlimited(setpoint);
        bool sameLimit = (demand >= _max && output >= _max) || (demand <= _min && output <= _min);
        _transfer = sameLimit ? 0 : output - demand;
    }

    public override float Demand(float setpoint)
    {
        double demand = Unlimited(setpoint);
        if (_transfer != 0)
        {
            demand += _transfer;
            _transfer = _transfer is > -1e-9 and < 1e-9 ? 0 : _transfer * _transferDecay;
        }

        return demand > _max ? _max : demand < _min ? _min : (float)demand;
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not ImcLaw old || old._period != _period)
        {
            return false;
        }

        _freeResponse = 0;
        for (int i = 0; i < _state.Length; i++)
        {
            _state[i] = i < old._state.Length ? old._state[i] : 0;
            _freeResponse += _poleWeights[i] * _state[i];
        }

        _delay.CopyFrom(old._delay, 1, 0);
        _demandAtReading = old._demandAtReading;
        _reading = old._reading;
        return true;
    }

    /// <summary>In samples. The coefficient of ∇ is the sum of the lags.</summary>
    private static double DefaultLambda(FactoredModel model)
    {
        double lambda = model.Poles.Length > 1 ? model.Poles[1] / 20 : 0;
        lambda = lambda > model.DelaySamples ? lambda : model.DelaySamples;
        return lambda > 2 ? lambda : 2;
    }

    private double Unlimited(float setpoint) => _demandAtReading + _q1 * _inverseGain * ((double)setpoint - _reading);
}
