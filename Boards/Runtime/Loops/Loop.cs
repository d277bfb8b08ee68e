using Dwell.Controllers;
using Dwell.Drivers.Outputs;
using Dwell.Runtime.Events;
using Dwell.Runtime.Io;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Loops;

/// <summary>
/// One control loop. A sample flows forward once: sensor, validity check, setpoint, law, limits, supervisor.
/// The public fields are for reading; other threads lock <see cref="Firmware.Gate"/> to change anything.
/// </summary>
public sealed partial class Loop
{
    private const float LargestDemand = 1e30f;

    public readonly ParameterBlock Block;
    public readonly float[] Values;

    public LoopMode Mode;
    public Fault Fault;

    /// <summary>The demand after limits and supervision, percent.</summary>
    public float Output;

    /// <summary>The last good reading. It is current while <see cref="HasReading"/> holds.</summary>
    public float Reading;
    public bool HasReading;
    public int PeriodMs;

    /// <summary>Counts samples, and wraps.</summary>
    public int Samples;

    internal readonly Supervisor Supervisor;
    internal readonly int Index;
    internal Loop? Next;
    internal long DueMs;
    internal int DemandLifeMs;
    internal CascadeLink? ToOuter;
    internal CascadeLink? ToInner;

    /// <summary>The loop's output while <see cref="BoardIo"/> has it open.</summary>
    internal Modulator? Modulator;

    /// <summary>Set with a change to auto: a ramp, per sample, that lasts until the setpoint is reached or anything is set.</summary>
    internal double GlideStep;

    /// <summary>
    /// True while a sample needs none of the choices in <see cref="Control"/>: the loop is in auto at a fixed setpoint,
    /// with one input, no cascade and no rate limit. Most samples are such, and on nanoCLR those choices cost as much as a PID.
    /// </summary>
    internal bool Cruising;

    private readonly EventLog _log;
    private readonly OutputLimiter _limiter = new();
    private ControlLaw? _law;
    private ISetpointProgram? _program;
    private IExperiment? _experiment;
    private int _input;
    private int _disturbanceInput;
    private float _outMin;
    private float _outMax;
    private double _setpoint;
    private double _rampStep;
    private Handover _handover;
    private bool _lawHasHistory;
    private bool _setpointStepped;
    private bool _manualGiven;

    internal Loop(ParameterBlock block, EventLog log)
    {
        Block = block;
        Values = block.Values;
        Index = block.Number - 1;
        _log = log;
        Supervisor = new Supervisor(this, log);
    }

    /// <summary>Null until the loop is first configured or started, so that an unused loop costs little memory.</summary>
    public ControlLaw? Law => _law;

    /// <param name="inputs">Every input's reading.</param>
    /// <param name="nowMs">The firmware's time.</param>
    /// <param name="missed">Samples that were skipped before this one.</param>
    internal void Sample(Reading[] inputs, long nowMs, int missed)
    {
        Samples++;
        Reading input = inputs[_input];
        if (!Cruising || missed != 0 || !input.Valid || nowMs > input.TimeMs + Supervisor.TimeoutMs)
        {
            SampleInFull(input, inputs, nowMs, missed);
            return;
        }

        float reading = input.Value;
        Values[LoopParameters.Pv] = reading;
        Reading = reading;
        float setpoint = (float)_setpoint;
        float demand = _law!.Cruise(reading, Output, setpoint);

        // On nanoCLR float.IsNaN is a second call on the way to this one.
        if (double.IsNaN(demand) || demand > _outMax || demand < _outMin)
        {
            Trip(Fault.Demand);
            return;
        }

        if (Supervisor.Check(reading, setpoint - reading, demand, true) is var fault and not Fault.None)
        {
            Trip(fault);
            return;
        }

        Values[LoopParameters.Out] = demand;
        Output = demand;
    }

    private void SampleInFull(Reading input, Reading[] inputs, long nowMs, int missed)
    {
        Cruising = false;
        Supervisor supervisor = Supervisor;
        Reading? disturbance = _disturbanceInput < 0 ? null : inputs[_disturbanceInput];
        Fault fault = supervisor.CheckInputs(input, disturbance, nowMs, missed);
        if (HasReading = supervisor.ReadingIsGood)
        {
            Reading = input.Value;
        }

        Values[LoopParameters.Pv] = HasReading ? Reading : float.NaN;
        if (Mode == LoopMode.Off)
        {
            fault = HasReading ? supervisor.CheckIdle(Reading) : Fault.None;
        }
        else if (fault == Fault.None && supervisor.InputsAreGood)
        {
            fault = Control(disturbance == null ? 0 : disturbance.Value);
            Cruising = _handover == Handover.Done && disturbance == null && missed == 0 && _setpoint == Values[LoopParameters.Sp]
                && GlideStep == 0 && _program == null && _experiment == null && ToInner == null && ToOuter == null && _limiter.IsIdle;
        }

        _setpointStepped = false;
        if (fault != Fault.None)
        {
            Trip(fault);
        }
        else if (_program is { IsFinished: true })
        {
            Stop();
        }
    }

    private Fault Control(float disturbance)
    {
        float reading = Reading;
        float[] values = Values;
        ControlLaw law = _law!;
        CascadeLink? toInner = ToInner;
        bool starting = _handover == Handover.FromOff;
        if (starting && toInner != null)
        {
            Output = toInner.RestOutput;
        }

        float applied = toInner == null ? Output : toInner.Applied;
        if (!_lawHasHistory)
        {
            if (starting && toInner == null)
            {
                applied = Mode == LoopMode.Manual ? _limiter.Limit(values[LoopParameters.Manual], Output) : values[LoopParameters.OutBias];
            }

            law.Reset(reading, applied, disturbance);
            _lawHasHistory = true;
        }

        law.Observe(reading, applied, disturbance);

        float demand;
        bool automatic = Mode == LoopMode.Auto && _experiment == null && (toInner == null || toInner.Inner.Mode == LoopMode.Auto);
        if (automatic)
        {
            demand = Automatic(law, reading, starting ? applied : Output);
        }
        else
        {
            demand = _experiment != null ? _experiment.Output(reading, applied)
                : Mode == LoopMode.Manual ? values[LoopParameters.Manual]
                : applied;
            _handover = Handover.FromOperator;
            _setpoint = values[LoopParameters.Sp];
        }

        if (float.IsNaN(demand) || demand > LargestDemand || demand < -LargestDemand)
        {
            return Fault.Demand;
        }

        float output = _limiter.Limit(demand, Output);
        float setpoint = values[LoopParameters.WorkingSp] = (float)_setpoint;
        if (Supervisor.Starting)
        {
            Supervisor.Begin(reading, output);
        }

        Fault fault = Supervisor.Check(reading, setpoint - reading, output, automatic);
        if (fault == Fault.None && Mode != LoopMode.Off)
        {
            values[LoopParameters.Out] = Output = output;
        }

        return fault;
    }

    private float Automatic(ControlLaw law, float reading, float output)
    {
        float[] values = Values;
        float target = values[LoopParameters.Sp];
        if (_program != null)
        {
            target = values[LoopParameters.Sp] = _program.Setpoint(reading, PeriodMs);
        }
        else if (ToOuter is { Outer: { Mode: not LoopMode.Off, _handover: not Handover.FromOff } })
        {
            target = values[LoopParameters.Sp] = ToOuter.Setpoint;
        }

        if (_handover != Handover.Done)
        {
            Engage(law, reading, target, output);
        }

        double gap = target - _setpoint;
        double step = _rampStep > 0 ? _rampStep : GlideStep = gap == 0 ? 0 : GlideStep;
        _setpoint = step == 0 || (gap <= step && gap >= -step) ? target : gap > 0 ? _setpoint + step : _setpoint - step;
        return law.Demand((float)_setpoint);
    }

    /// <summary>
    /// A change of mode, law or tuning alone leaves the output where it is. A start from off, or a setpoint that
    /// comes with the change, is a setpoint step and gets the law's full response.
    /// </summary>
    private void Engage(ControlLaw law, float reading, float target, float output)
    {
        bool step = _handover == Handover.FromOff || _setpointStepped;
        if (_handover != Handover.FromOtherLaw)
        {
            _setpoint = step || _rampStep + GlideStep > 0 ? reading : target;
        }

        law.Engage((float)_setpoint, output);
        _handover = Handover.Done;
        if (!step)
        {
            _limiter.BeginTransfer();
        }
    }
}
