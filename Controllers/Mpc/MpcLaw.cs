using System;
using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Mpc;

/// <summary>
/// Model-predictive control of a lag, integrating or long-delay plant, with no optimisation at run time.
/// <para>
/// The output is a plan plus a correction. The <see cref="MovePlanner"/> steers a copy of the model to the setpoint
/// against the output limits. The correction cancels the loads and pulls the <see cref="Observer"/>'s prediction, one
/// delay ahead, onto that plan. Whatever the plant really got, less the correction, drives the plan. So limits, rate
/// limits and manual mode move only the plan: the feedback stays linear and cannot wind up, and the way back from a
/// limit is planned like any other move.
/// </para>
/// </summary>
public sealed class MpcLaw : ControlLaw
{
    /// <summary>The model in use, which <see cref="Refiner"/> may have changed. Callers only read it.</summary>
    public readonly MpcModel Model;

    public readonly ModelRefiner Refiner;

    private const int Slots = 40;

    private readonly FeedbackDesign _design;
    private readonly Observer _observer;
    private readonly MovePlanner _planner;
    private readonly FeedForward? _feedForward;
    private readonly DelayLine _inputs;
    private readonly float _outputMin;
    private readonly float _outputMax;
    private readonly bool _learn;
    private double _trend;
    private double _correction;
    private double _measuredLoad;

    /// <exception cref="ArgumentException"><see cref="MpcSettings.Check"/> finds a problem.</exception>
    public MpcLaw(MpcSettings settings)
    {
        if (settings.Check() != MpcProblem.None)
        {
            throw new ArgumentException();
        }

        Model = new MpcModel(settings);
        _design = new FeedbackDesign(settings, Model);
        _observer = new Observer(Model);
        _planner = new MovePlanner(Model);
        _feedForward = settings.FeedForwardGain != 0 ? new FeedForward(settings) : null;
        Refiner = new ModelRefiner(Model, _design.FilterSamples);
        _inputs = new DelayLine((float)(Refiner.Bounds.LongestDelaySeconds / Model.PeriodSeconds + 1), Slots);
        _outputMin = settings.OutputMin;
        _outputMax = settings.OutputMax;
        _learn = settings.Learn;
        _design.Apply(Model, _observer, _planner);
    }

    /// <summary>The estimate of what the sensor would read without its lag.</summary>
    public float BehindSensor => (float)_observer.Store;

    /// <summary>The output that would hold the process where it is heading. A load or an exotherm shows here.</summary>
    public float HoldingOutput => (float)((1 - Model.StorePole) * _planner.Store / Model.InputGain - _observer.Load - _measuredLoad);

    /// <summary>Whether <see cref="Model"/> differs from the configured one.</summary>
    public bool IsRefined => !Refiner.Bounds.IsCentre(Model);

    private float FeedForwardGain => _feedForward == null ? 0 : _feedForward.Gain;

    public override void Reset(float reading, float output, float disturbance)
    {
        if (Refiner.Changed)
        {
            Redesign();
        }

        if (_feedForward != null)
        {
            _measuredLoad = _feedForward.Reset(disturbance);
        }

        Rest(reading, output);
    }

    public override void Observe(float reading, float applied, float disturbance)
    {
        if (Refiner.Changed)
        {
            Retune();
            return;
        }

        Observer observer = _observer;
        MovePlanner planner = _planner;
        FeedbackDesign design = _design;
        double input = applied + _measuredLoad;
        _inputs.Push((float)input);
        double delayed = _inputs.Read(Model.DelaySamples);
        double surprise = observer.Step(reading, input, delayed);
        planner.Advance(applied - _correction);
        if (_learn)
        {
            Refiner.Observe(reading, delayed);
        }

        if (_feedForward != null)
        {
            _measuredLoad = _feedForward.Step(disturbance);
        }

        _trend += design.TrendShare * (surprise - _trend);
        _correction = design.StoreGain * (planner.Store - observer.StoreAhead) + design.SensorGain * (planner.Sensor - observer.SensorAhead)
            - design.TrendGain * _trend - observer.Load - _measuredLoad;
    }

    /// <summary>Nothing to do: the plan has followed the applied output all along.</summary>
    public override void Engage(float setpoint, float output)
    {
    }

    public override float Demand(float setpoint)
    {
        if (_learn)
        {
            Refiner.Follow(setpoint, _planner.Sensor);
        }

        double load = _observer.Load + _measuredLoad;
        double demand = _planner.Next(setpoint, _outputMin + load, _outputMax + load) + _correction;
        return demand > _outputMax ? _outputMax : demand < _outputMin ? _outputMin : (float)demand;
    }

    /// <summary>Carries the state over a change of knobs or limits. To keep a refined model, <see cref="Restore"/> it first.</summary>
    public override bool Adopt(ControlLaw previous)
    {
        if (previous is not MpcLaw old || old.Refiner.Changed || !old.Model.Is(Model.Gain, Model.StoreSeconds, Model.SensorSeconds, Model.DelaySeconds)
            || old.Model.Integrating != Model.Integrating || old.Model.PeriodSeconds != Model.PeriodSeconds || FeedForwardGain != old.FeedForwardGain)
        {
            return false;
        }

        _feedForward?.CopyFrom(old._feedForward!);
        _inputs.CopyFrom(old._inputs, 1, 0);
        _observer.CopyFrom(old._observer);
        _planner.Store = old._planner.Store;
        _planner.Sensor = old._planner.Sensor;
        _trend = old._trend;
        _correction = old._correction;
        _measuredLoad = old._measuredLoad;
        Refiner.Reset(_observer.Sensor, _inputs.Read(Model.DelaySamples));
        Refiner.Count = old.Refiner.Count;
        Refiner.Last = old.Refiner.Last;
        return true;
    }

    /// <summary>Starts from a model that an earlier run refined, before <see cref="Reset"/>.</summary>
    /// <returns>False, with nothing changed, when learning is off or could not have led there.</returns>
    public bool Restore(float gain, float storeSeconds, float sensorSeconds, float delaySeconds)
    {
        if (!_learn || !Refiner.Bounds.TrySet(Model, gain, storeSeconds, sensorSeconds, delaySeconds))
        {
            return false;
        }

        Redesign();
        return true;
    }

    private void Redesign()
    {
        Refiner.Changed = false;
        Model.Sample();
        _design.Apply(Model, _observer, _planner);
    }

    // A move has ended and the plant is at rest, so the new model can start from there.
    private void Retune()
    {
        float holding = HoldingOutput;
        Redesign();
        Rest(_observer.Sensor, holding);
    }

    private void Rest(double reading, float output)
    {
        double input = output + _measuredLoad;
        _inputs.Fill((float)input);
        _observer.Reset(reading, input);
        Refiner.Reset(reading, input);
        _planner.Store = _planner.Sensor = reading;
        _trend = 0;
        _correction = -_observer.Load - _measuredLoad;
    }
}
