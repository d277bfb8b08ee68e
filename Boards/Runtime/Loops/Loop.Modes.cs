using Dwell.Controllers;
using Dwell.Runtime.Events;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Loops;

// What happens to a loop between samples: new settings, changes of mode, trips.
public sealed partial class Loop
{
    // A demand outlives two periods by this much, so that one late sample does not drop the output.
    private const int DemandGraceMs = 1000;

    /// <summary>Set to take over the setpoint. The loop drops it when it goes off.</summary>
    public ISetpointProgram? Program
    {
        get => _program;
        set
        {
            _program = value;
            Cruising = false;
        }
    }

    /// <summary>Set to take over the output. The loop drops it when it goes off.</summary>
    public IExperiment? Experiment
    {
        get => _experiment;
        set
        {
            _experiment = value;
            Cruising = false;
        }
    }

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
        HasReading = _lawHasHistory = Cruising = false;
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
        DemandLifeMs = 2 * periodMs + DemandGraceMs;
        Cruising = false;
        _input = (values[LoopParameters.Input] > 0 ? (int)values[LoopParameters.Input] : Block.Number) - 1;
        _disturbanceInput = (int)values[LoopParameters.DisturbanceInput] - 1;
        _rampStep = values[LoopParameters.SpRate] * (periodMs * 0.001);
        GlideStep = 0;
        _outMin = values[LoopParameters.OutMin];
        _outMax = values[LoopParameters.OutMax];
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

        // A lower ceiling holds at once, however long the period.
        if (Mode != LoopMode.Off && Output > values[LoopParameters.OutMax])
        {
            values[LoopParameters.Out] = Output = values[LoopParameters.OutMax];
        }

        if (change.Resets(Block))
        {
            Supervisor.Forget();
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
        _lawHasHistory = Cruising = false;
        Supervisor.Stop();

        IExperiment? experiment = _experiment;
        ISetpointProgram? program = _program;
        _experiment = null;
        _program = null;
        experiment?.Stopped(cause);
        program?.Stopped(cause);
    }
}
