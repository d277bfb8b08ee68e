using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>
/// Finds a model of an unknown plant. It sends bursts of pulses, each twice as slow as the last, and fits a model after
/// every burst that shows a response. That needs neither the plant's direction nor its time scale. Once the model is
/// certain enough, it must predict one more burst that it has not seen. Only the constructor allocates.
/// </summary>
public sealed class Autotuner
{
    /// <summary>No autotune can finish in fewer samples.</summary>
    public const int FewestSamples = 200;

    private const int ListeningSamples = 32;

    // A plant that shows nothing for this long, and for an eighth of the timeout, is not pushed any further.
    private const float PatienceSeconds = 3 * 3600;

    // Sample counts are stored in floats, which are exact up to here.
    private const int MostSamples = 1 << 24;

    // Shares of a burst's response that a model must explain after fitting it, and predict before.
    private const double LeastQuality = 0.75;
    private const double GoodPrediction = 0.8;

    // With narrower pulses, a few samples of delay can pass for a plant of the other direction.
    private const int LeastPulse = 32;

    /// <summary>The result when <see cref="Phase"/> is done.</summary>
    public readonly ProcessModel Model = new();

    public AutotunePhase Phase;
    public AutotuneFailure Failure;

    /// <summary>Samples taken so far.</summary>
    public int Samples;

    /// <summary>A rough share of the work done, percent. It never falls.</summary>
    public int Progress;

    /// <summary>How much of the checking burst the model predicted, percent.</summary>
    public float CheckPercent;

    private readonly BurstRecord _record = new();
    private readonly NoiseGauge _noise = new();
    private readonly ModelFit _fit;
    private readonly BurstPlan _plan;
    private readonly LimitGuard _guard;
    private readonly float _firstReading;
    private readonly float _periodSeconds;
    private readonly float _slicesPerSample;
    private readonly int _direction;
    private readonly int _deadline;
    private float _demand;
    private float _slices;
    private int _burstStart;
    private int _restUntil;
    private int _widestBin;
    private bool _cut;
    private bool _seen;
    private bool _credible;
    private bool _refining;
    private bool _accepted;

    /// <param name="settings">The limits of the experiment.</param>
    /// <param name="reading">The reading now.</param>
    /// <param name="output">The output now, around which the pulses swing.</param>
    /// <exception cref="ArgumentException">The settings fail their check.</exception>
    public Autotuner(AutotuneSettings settings, float reading, float output)
    {
        if (settings.Check() != AutotuneProblem.None)
        {
            throw new ArgumentException();
        }

        _fit = new ModelFit(_record);
        _plan = new BurstPlan(settings, output);
        _guard = new LimitGuard(settings.ReadingMin - reading, settings.ReadingMax - reading, _plan.OnlyWay != 0, settings.Setpoint - reading);
        _firstReading = reading;
        _periodSeconds = settings.PeriodSeconds;
        _slicesPerSample = settings.SlicesPerSample;
        _direction = settings.Direction;
        float samples = settings.TimeoutSeconds / settings.PeriodSeconds;
        _deadline = samples > MostSamples ? MostSamples : (int)samples;
        _demand = _plan.Rest;
    }

    /// <summary>Takes one sample and gives the output for the coming period: the starting output once it has ended.</summary>
    /// <param name="reading">The process value now; finite.</param>
    /// <param name="applied">The output that the plant really received since the previous sample.</param>
    public float Step(float reading, float applied)
    {
        if (Phase >= AutotunePhase.Done)
        {
            return _demand;
        }

        Samples++;
        float change = reading - _firstReading;
        float level = applied - _plan.Rest;
        float used = _guard.Add(change);
        _noise.Add(reading, Phase == AutotunePhase.Listening);
        _record.AddOutput(level);
        if (used > LimitGuard.Stop)
        {
            Fail(AutotuneFailure.NearLimit);
        }
        else if (Samples >= _deadline && !_accepted)
        {
            Fail(used > LimitGuard.Pause ? AutotuneFailure.NearLimit : AutotuneFailure.Timeout);
        }
        else if (Phase == AutotunePhase.Pulsing)
        {
            _cut |= used > LimitGuard.Pause;
            Record(change, level);
        }
        else if (Phase == AutotunePhase.Fitting)
        {
            Fit();
        }
        else if (Samples >= ListeningSamples)
        {
            Rest(used);
        }

        bool pulsing = Phase == AutotunePhase.Pulsing && !_cut;
        float demand = pulsing ? _plan.Level((Samples - _burstStart) / _plan.BinSamples) : _plan.Rest;
        if (demand != _demand)
        {
            _record.EndHold(Samples, level);
        }

        return _demand = demand;
    }

    private void Rest(float used)
    {
        Phase = AutotunePhase.Resting;
        if (_accepted)
        {
            if (Samples >= _restUntil || Samples >= _deadline)
            {
                Phase = AutotunePhase.Done;
                Progress = 100;
            }
        }
        else if (used <= LimitGuard.Pause)
        {
            Phase = AutotunePhase.Pulsing;
            _burstStart = Samples;
            _widestBin = _plan.BinSamples > _widestBin ? _plan.BinSamples : _widestBin;
            _cut = false;
            _guard.BeginBurst();
            _record.BeginBurst(Samples, _plan.BinSamples, _plan.Amplitude);
        }
        else if (Samples > _restUntil)
        {
            Fail(AutotuneFailure.NearLimit);
        }
    }

    private void Record(float change, float level)
    {
        _record.AddReading(change);
        if (Samples - _burstStart < BurstRecord.BinsPerBurst * _plan.BinSamples)
        {
            return;
        }

        _record.EndHold(Samples, level);
        _record.EndBurst(_noise.Variance(_plan.BinSamples));
        _guard.LeastSwing = (float)(BurstPlan.AmpleSignal * _noise.Deviation(1));
        _restUntil = Samples + 8 * _plan.PulseSamples;
        float signal = _record.Signals[_record.Count - 1];
        if (signal <= 0)
        {
            _credible = false;
            Widen();
            return;
        }

        _seen = true;
        Phase = AutotunePhase.Fitting;
        double atCrossover = _credible ? _plan.Amplitude * Model.Magnitude(0.5 / (Model.DelaySeconds + _periodSeconds)) : signal;
        _fit.Begin(atCrossover < signal ? atCrossover + 1e-4 * signal : signal, _credible);
    }

    private void Fit()
    {
        for (_slices += _slicesPerSample; _slices >= 1; _slices--)
        {
            if (_fit.Work(_noise))
            {
                _slices = 0;
                Judge();
                return;
            }
        }
    }

    private void Judge()
    {
        Candidate best = _fit.Best;
        double pulse = BurstPlan.BinsPerPulse * _widestBin;
        _credible = best.NewestQuality(best.Sums.Gain) >= LeastQuality && best.Delay < pulse;
        if (!_credible)
        {
            Widen();
            return;
        }

        double lagDoubt = _fit.LagDoubt;
        Describe(best, lagDoubt > 0.5 && best.Tau1 > 4 * pulse || best.Tau1 > 500 * pulse);
        _guard.Push = Model.Gain > 0 ? _plan.OnlyWay : -_plan.OnlyWay;
        if (_refining)
        {
            Accept();
            return;
        }

        // Pulses must outlast the delay and the second lag. They widen until τ1 is known, or is too long to matter to the loop.
        double fast = best.Delay + best.Tau2 + 1;
        bool lagKnown = pulse >= 2 * best.Tau1 || (pulse >= best.Tau1 / 16 && lagDoubt < 0.05) || best.Tau1 > 100 * fast * (1 + 2 * lagDoubt);
        bool enough = _fit.Prediction >= GoodPrediction && pulse >= fast && pulse >= LeastPulse && (lagKnown || pulse >= 4 * fast || Samples > _deadline / 4);
        bool last = _fit.Prediction >= GoodPrediction && pulse >= fast / 2 && (!HasRoomFor(2 * _widestBin) || _guard.Headroom < 1);
        Advance(40 + (int)(40 * pulse / (pulse + fast)));
        if (pulse >= 1.5 * best.Delay && (enough || last))
        {
            CheckPercent = (float)(100 * _fit.Prediction);
            Refine(best.Delay);
        }
        else
        {
            Widen();
        }
    }

    private void Describe(Candidate best, bool integrating)
    {
        double doubt = 2 * _fit.DelayDoubt;
        Model.Integrating = integrating;
        Model.Gain = (float)(integrating ? best.Sums.Gain / (best.Tau1 * _periodSeconds) : best.Sums.Gain);
        float tau2Seconds = best.Tau2 < 0.02 ? 0 : (float)(best.Tau2 * _periodSeconds);
        Model.Tau1Seconds = integrating ? tau2Seconds : (float)(best.Tau1 * _periodSeconds);
        Model.Tau2Seconds = integrating ? 0 : tau2Seconds;
        Model.DelaySeconds = (float)(best.Delay * _periodSeconds);
        Model.DelayDoubtSeconds = (float)((doubt < best.Tau2 ? doubt : best.Tau2) * _periodSeconds);
        Model.Noise = (float)_noise.Deviation(1);
    }

    /// <summary>An uncertain delay earns one more burst, as near the loop's working frequency as the noise allows.</summary>
    private void Refine(double delay)
    {
        int bin = _widestBin;
        while (bin > 1 && BurstPlan.BinsPerPulse * (bin / 2) >= 3 * delay + 3
            && Response(bin / 2) * _plan.Amplitude > 10 * _noise.Deviation(bin / 2))
        {
            bin /= 2;
        }

        if (bin == _widestBin || _fit.DelayDoubt < 0.02 * (delay + 1) || !HasRoomFor(bin) || _guard.Headroom < 1)
        {
            Accept();
            return;
        }

        _refining = true;
        Aim(bin);
        Advance(85);
        Phase = AutotunePhase.Resting;
    }

    private void Widen()
    {
        _refining = false;
        if (_credible)
        {
            Aim(2 * _widestBin);
        }
        else
        {
            _plan.Explore(_widestBin, _guard.Headroom);
            Advance(_record.Count < 15 ? 2 * _record.Count : 30);
        }

        Proceed();
    }

    private void Aim(int bin)
    {
        double response = Response(bin);
        _plan.Aim(bin, response / (_noise.Deviation(1)), response / (Response(_plan.BinSamples) + 1e-30), _guard.Headroom);
    }

    private void Proceed()
    {
        Phase = AutotunePhase.Resting;
        bool responding = _record.Signals[_record.Count - 1] > 0;
        if (!responding && Samples >= _deadline / 8 && Samples >= FewestSamples && Samples * _periodSeconds >= PatienceSeconds)
        {
            Fail(_seen ? AutotuneFailure.PoorFit : AutotuneFailure.NoResponse);
        }
        else if (!HasRoomFor(_plan.BinSamples))
        {
            Fail(!_seen ? AutotuneFailure.NoResponse : _credible ? AutotuneFailure.Timeout : AutotuneFailure.PoorFit);
        }
    }

    private void Accept()
    {
        if (_direction * Model.Gain < 0)
        {
            Fail(AutotuneFailure.Reversed);
            return;
        }

        // The law that takes over assumes a plant at rest.
        double fading = _fit.Best.Delay + 4 * _fit.Best.Tau2 + _plan.PulseSamples / 2;
        int longest = 2 * BurstPlan.BinsPerPulse * _widestBin;
        _restUntil = _burstStart + BurstRecord.BinsPerBurst * _plan.BinSamples + (fading < longest ? (int)fading : longest);
        _accepted = true;
        Phase = AutotunePhase.Resting;
        Advance(95);
    }

    private double Response(int bin) => Model.Magnitude(BurstPlan.Frequency(bin) / _periodSeconds);

    private bool HasRoomFor(int binSamples) =>
        _record.Count < BurstRecord.MostBursts && binSamples <= (_deadline - Samples) / (BurstRecord.BinsPerBurst + 1);

    private void Advance(int progress) => Progress = progress > Progress ? progress : Progress;

    private void Fail(AutotuneFailure failure)
    {
        Phase = AutotunePhase.Failed;
        Failure = failure;
    }
}
