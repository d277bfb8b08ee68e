using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Apc;

/// <summary>
/// Adaptive predictive control, after Kurogi et al., "A thermal model of the RCA cleaning system and adaptive predictive
/// temperature control of cleaning solutions". <see cref="VirtualSampler"/>s give the slow past of reading and output,
/// a <see cref="ModelLearner"/> fits a linear model to it, and <see cref="PredictiveGains"/> steer that model along a
/// <see cref="ReferenceTrajectory"/>. The output must raise the reading.
/// </summary>
public sealed class ApcLaw : ControlLaw
{
    // Far beyond any process value; it keeps squares and products finite.
    private const float LargestReading = 1e5f;

    private readonly VirtualSampler _readings, _outputs;
    private readonly ModelLearner _learner;
    private readonly ReferenceTrajectory _trajectory;
    private readonly PredictiveGains _gains;
    private readonly ApcModel _model = new();
    private readonly float[] _past;
    private readonly float _centre, _min, _max;
    private readonly int _stride, _order;
    private readonly bool _learns;

    private float _reading, _wanted, _withheld, _lastMove;
    private int _phase;
    private bool _hasModel, _redesign, _modelJumps, _reviewDue;

    /// <exception cref="ArgumentException"><see cref="ApcSettings.Check"/> finds a problem.</exception>
    public ApcLaw(ApcSettings settings)
    {
        if (settings.Check() != ApcProblem.None)
        {
            throw new ArgumentException("settings.Check() names a problem");
        }

        // Neighbouring regressors are all but equal, so sixteen updates in a virtual period learn as much as one a sample.
        int blockSamples = Elementary.Round(settings.VirtualPeriodSeconds / settings.PeriodSeconds);
        _stride = blockSamples < 320 ? 20 : blockSamples / 16;
        _order = settings.ReadingOrder;
        _centre = settings.Centre;
        _min = settings.OutputMin;
        _max = settings.OutputMax;
        _learns = settings.Learns;
        _readings = new VirtualSampler(_order, blockSamples);
        _outputs = new VirtualSampler(settings.OutputOrder, blockSamples);
        _learner = new ModelLearner(settings, _stride);
        _past = _learner.Fit.Regressor;
        _trajectory = new ReferenceTrajectory(settings, blockSamples);
        _gains = new PredictiveGains(settings, (float)Elementary.Pow(_trajectory.Decay, blockSamples));
        Reset(_centre, 0, 0);
    }

    /// <summary>What the learner made of the last stretch of data.</summary>
    public ResponseVerdict Verdict => _learner.Verdict;

    /// <summary>Whether the accepted model has changed since the law was built.</summary>
    public bool HasLearned => _learner.HasLearned;

    /// <summary>The estimator's variance of one coefficient, in the order of <see cref="ApcModel"/>.</summary>
    public float Variance(int index) => _learner.Fit.Variance(index);

    /// <summary>Writes out the model that has been accepted, to carry into another run.</summary>
    public void ReadModel(ApcModel model)
    {
        _learner.Read(model, true);
        model.Bias = model.B1 == 0 && model.B2 == 0 ? 0 : model.Bias + model.BiasShift(_centre);
        model.ExperienceSeconds = _learner.ExperienceSeconds;
    }

    public override void Reset(float reading, float output, float disturbance)
    {
        _reading = Centred(reading);
        _readings.Fill(_reading);
        _outputs.Fill(output - ModelLearner.OutputCentre);
        _past[0] = 1;
        for (int i = 1; i < _past.Length; i++)
        {
            _past[i] = i <= _order ? _reading : output - ModelLearner.OutputCentre;
        }

        _wanted = output;
        _withheld = _lastMove = 0;
        _phase = 0;
        _redesign = _reviewDue = false;
        _learner.Restart(0);
        _learner.Read(_model, true);
        _gains.Prepare(_model);
        _hasModel = _gains.Finish(_model);
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        reading -= _centre;
        _reading = reading = reading > LargestReading ? LargestReading : reading < -LargestReading ? -LargestReading : reading;
        float withheld = _wanted - applied;
        _withheld = withheld > 0.1f || withheld < -0.1f ? withheld : 0;
        _readings.Step(reading, _past, 1);
        if (_outputs.Step(applied - ModelLearner.OutputCentre, _past, _order + 1))
        {
            _reviewDue = true;
        }

        if (_learns && (_phase = (_phase + 1) % _stride) < 4)
        {
            Adapt();
        }
    }

    public override void Engage(float setpoint, float output)
    {
        _trajectory.Start(Centred(setpoint), _reading);
        _withheld = 0;
        Match(output);
    }

    public override float Demand(float setpoint)
    {
        setpoint -= _centre;
        setpoint = setpoint > LargestReading ? LargestReading : setpoint < -LargestReading ? -LargestReading : setpoint;
        ReferenceTrajectory trajectory = _trajectory;
        trajectory.Step(setpoint, _reading, _withheld);
        float wanted = _wanted = Unlimited();

        // Whatever a model says, heat fades out over the band above the setpoint, or above the way down to it.
        float excess = _reading - setpoint + (trajectory.Gap < 0 ? trajectory.Gap : 0);
        float ceiling = _max - (_max - _min) * excess / trajectory.Band;
        wanted = wanted > ceiling ? ceiling : wanted;
        return wanted > _max ? _max : wanted < _min ? _min : wanted;
    }

    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not ApcLaw old || old._centre != _centre || !_readings.Matches(old._readings) || !_outputs.Matches(old._outputs))
        {
            return false;
        }

        _readings.CopyFrom(old._readings);
        _outputs.CopyFrom(old._outputs);
        Array.Copy(old._past, _past, _past.Length);
        _reading = old._reading;
        _wanted = old._wanted;
        _lastMove = old._lastMove;
        return true;
    }

    private float Unlimited()
    {
        ReferenceTrajectory trajectory = _trajectory;
        float target = trajectory.Setpoint + trajectory.Offset;
        if (!_hasModel)
        {
            // A blank model would never heat. This gives full power from cold, which teaches it, and fades out over the band.
            return _min + (_max - _min) * (target - _gains.GapDecay * trajectory.Gap - _reading) / trajectory.Band;
        }

        PredictiveGains gains = _gains;
        float[] past = _past;
        return ModelLearner.OutputCentre + gains.Target * target - gains.Gap * trajectory.Gap + gains.Rise * trajectory.Rise - gains.Constant
            - gains.Reading0 * _reading - gains.Reading1 * past[1] - gains.Reading2 * past[2] + gains.Held * past[_order + 1];
    }

    /// <summary>Near the setpoint, moves yd2 so that the law asks for this output.</summary>
    private void Match(float output)
    {
        ReferenceTrajectory trajectory = _trajectory;
        float wanted = Unlimited();

        // An output at a limit says nothing of the load.
        if (trajectory.Arrived && output > _min && output < _max)
        {
            trajectory.Offset += (output - wanted) / (_hasModel ? _gains.Target : (_max - _min) / trajectory.Band);
        }
    }

    /// <summary>One of the four parts of learning, so that no sample bears them all.</summary>
    private void Adapt()
    {
        ModelLearner learner = _learner;
        if (_phase == 0)
        {
            learner.Fit.Update(_reading);
        }
        else if (_phase == 1)
        {
            _modelJumps = false;
            if (_reviewDue)
            {
                Review();
            }

            // The model on probation steers only while the data before it passed.
            _redesign = _modelJumps || learner.Verdict == ResponseVerdict.Responds;
        }
        else if (_redesign && _phase == 2)
        {
            learner.Read(_model, learner.Verdict != ResponseVerdict.Responds);
            _redesign = _model.IsPlausible();
            if (_redesign)
            {
                _gains.Prepare(_model);
            }
        }
        else if (_redesign && _gains.Finish(_model))
        {
            _hasModel = true;
            if (_modelJumps)
            {
                Match(_wanted);
            }
        }
    }

    private void Review()
    {
        _reviewDue = false;
        bool wasLive = _learner.Verdict == ResponseVerdict.Responds;
        if (_trajectory.Restarted)
        {
            // Hydration heat is over in a moment and would teach a false model; the regressors remember it for longer.
            _trajectory.Restarted = false;
            _learner.Restart(_order + 4);
        }

        float[] y = _readings.Means, u = _outputs.Means;
        _learner.Review(y[0] - y[1], _lastMove, _model);
        _lastMove = u[0] - u[1];
        _modelJumps = wasLive != (_learner.Verdict == ResponseVerdict.Responds);
    }

    private float Centred(float value)
    {
        value -= _centre;
        return value > LargestReading ? LargestReading : value < -LargestReading ? -LargestReading : value;
    }
}
