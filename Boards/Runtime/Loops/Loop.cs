using Dwell.Controllers;
using Dwell.Runtime.Events;
using Dwell.Runtime.Io;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Loops;

/// <summary>
/// One control loop. A sample flows forward once: sensor, validity check, setpoint, law, limits, supervisor.
/// The public fields are for reading; other threads lock <see cref="Firmware.Gate"/> to change anything.
/// </summary>
public sealed class Loop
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

    /// <summary>Set to take over the setpoint. The loop drops it when it goes off.</summary>
    public ISetpointProgram? Program;

    /// <summary>Set to take over the output. The loop drops it when it goes off.</summary>
    public IExperiment? Experiment;

    internal readonly Supervisor Supervisor;
    internal long DueMs;
    internal CascadeLink? ToOuter;
    internal CascadeLink? ToInner;

    /// <summary>Set with a change to auto: a ramp, per sample, that lasts until the setpoint is reached or anything is set.</summary>
    internal double GlideStep;

    private readonly EventLog _log;
    private readonly OutputLimiter _limiter = new();
    private ControlLaw? _law;
    private int _input;
    private int _disturbanceInput;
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
        _log = log;
        Supervisor = new Supervisor(this, log);
    }

    /// <summary>Null until the loop is first configured or started, so that an unused loop costs little memory.</summary>
    public ControlLaw? Law => _law;

    /// <summary>Latches a fault and applies the safe output. The first cause stays.</summary>
    internal void Trip(Fault cause)
    {
        if (Fault != Fault.None)
        {
            return;
        }

        Fault = cause;
        Values[LoopParameters.Fault] = (int)cause;
        _log.AddTrip(Block.Number, cause, Reading);
        Halt(cause);
        if (ToInner is { Inner.Mode: LoopMode.Auto } link)
        {
            link.Inner.Trip(Fault.Cascade);
        }
    }

    /// <summary>Switches the loop off on request.</summary>
    internal void Stop()
    {
        if (Mode != LoopMode.Off)
        {
            _log.Add(EventKind.ModeChanged, Block.Number, (int)LoopMode.Off, 0);
            Halt(Fault.None);
        }
    }

    internal void ClearFault()
    {
        if (Fault != Fault.None)
        {
            _log.Add(EventKind.Acknowledged, Block.Number, (int)Fault, 0);
            Fault = Fault.None;
            Values[LoopParameters.Fault] = 0;
            Values[LoopParameters.Out] = Output = 0;
        }
    }

    /// <summary>The readings are about to come from elsewhere, so nothing seen so far counts.</summary>
    internal void ForgetSignals(long nowMs)
    {
        DueMs = nowMs;
        HasReading = _lawHasHistory = false;
        Values[LoopParameters.Pv] = float.NaN;
        _handover = Handover.FromOff;
        Supervisor.Forget();
        if (Mode != LoopMode.Off)
        {
            Values[LoopParameters.Out] = Output = 0;
            Supervisor.Start(nowMs);
        }
    }

    /// <summary>Takes up the values now in force.</summary>
    /// <param name="change">What was written, or null at power-up.</param>
    /// <param name="law">A law built from the new values, or null to keep the present one.</param>
    /// <param name="nowMs">The firmware's time.</param>
    internal void Configure(Change? change, ControlLaw? law, long nowMs)
    {
        float[] values = Values;
        int periodMs = LoopParameters.PeriodMs(values);
        DueMs = periodMs == PeriodMs ? DueMs : nowMs;
        PeriodMs = periodMs;
        _input = (values[LoopParameters.Input] > 0 ? (int)values[LoopParameters.Input] : Block.Number) - 1;
        _disturbanceInput = (int)values[LoopParameters.DisturbanceInput] - 1;
        _rampStep = values[LoopParameters.SpRate] * (periodMs * 0.001);
        GlideStep = 0;
        _limiter.Configure(values, periodMs * 0.001f);
        Supervisor.Configure(LawFactory.Direction(values));
        if (change == null)
        {
            return;
        }

        if (law != null)
        {
            _lawHasHistory = _lawHasHistory && _law != null && law.Adopt(_law);
            _law = law;
            _handover = _handover == Handover.Done ? Handover.FromOtherLaw : _handover;
        }

        _manualGiven |= change.Writes(Block, LoopParameters.Manual);
        if (change.Alters(Block, LoopParameters.Sp, LoopParameters.Sp))
        {
            _setpointStepped = true;
            _limiter.EndTransfer();
            Supervisor.BlockAlarms();
        }

        // A trip may have come since the change was judged; it has the last word.
        EnterMode(Fault == Fault.None ? (LoopMode)(int)values[LoopParameters.Mode] : LoopMode.Off, nowMs);
        if (change.Resets(Block))
        {
            Supervisor.Forget();
        }
    }

    /// <param name="inputs">Every input's reading.</param>
    /// <param name="nowMs">The firmware's time.</param>
    /// <param name="missed">Samples that were skipped before this one.</param>
    internal void Sample(Reading[] inputs, long nowMs, int missed)
    {
        Samples++;
        Supervisor supervisor = Supervisor;
        Reading input = inputs[_input];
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
        }

        _setpointStepped = false;
        if (fault != Fault.None)
        {
            Trip(fault);
        }
        else if (Program is { IsFinished: true })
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
        bool automatic = Mode == LoopMode.Auto && Experiment == null && (toInner == null || toInner.Inner.Mode == LoopMode.Auto);
        if (automatic)
        {
            demand = Automatic(law, reading, starting ? applied : Output);
        }
        else
        {
            demand = Experiment != null ? Experiment.Output(reading, applied)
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
        Fault fault = Supervisor.Check(reading, setpoint, output, automatic);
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
        if (Program != null)
        {
            target = values[LoopParameters.Sp] = Program.Setpoint(reading, PeriodMs);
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

    private void EnterMode(LoopMode mode, long nowMs)
    {
        if (mode == LoopMode.Off)
        {
            Values[LoopParameters.Mode] = 0;
            Stop();
        }
        else if (mode != Mode)
        {
            if (Mode == LoopMode.Off)
            {
                DueMs = nowMs;
                Supervisor.Start(nowMs);
            }
            else if (mode == LoopMode.Manual && !_manualGiven)
            {
                Values[LoopParameters.Manual] = Output;
            }

            Mode = mode;
            _manualGiven = false;
            _limiter.EndTransfer();
            _log.Add(EventKind.ModeChanged, Block.Number, (int)mode, 0);
        }
    }

    private void Halt(Fault cause)
    {
        Mode = LoopMode.Off;
        Values[LoopParameters.Mode] = 0;
        Values[LoopParameters.Out] = Output = cause == Fault.None ? 0 : Values[LoopParameters.OutSafe];
        _handover = Handover.FromOff;
        _lawHasHistory = false;
        Supervisor.Stop();

        IExperiment? experiment = Experiment;
        ISetpointProgram? program = Program;
        Experiment = null;
        Program = null;
        experiment?.Stopped(cause);
        program?.Stopped(cause);
    }
}
