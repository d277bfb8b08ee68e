using Dwell.Controllers.Autotune;
using Dwell.Controllers.Mpc;
using Dwell.Runtime.Events;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Tuning;

/// <summary>
/// Runs one <see cref="Autotuner"/> at a time and gives the loop its result. The control thread only records and
/// pulses; the fit runs on the service thread. No setting changes before the single commit at the end.
/// </summary>
internal sealed class AutotuneFeature(Firmware firmware) : Feature, IExperiment
{
    private const int AnnouncedEveryPercent = 25;

    // The control thread clears the tuner on a trip, so the service thread works on a copy of the reference.
    private Autotuner? _tuner;
    private Loop _loop = firmware.Loops[0];
    private Autotuner? _prepared;
    private Change? _result;
    private bool _fromOff;
    private bool _onBench;

    public override string Commands => "autotune [abort] [LOOP]: find the plant's model, choose a law and its settings, and go to auto";

    public override bool AllowedWhenLocked(Request request) => request.Word(1) == "abort";

    public override Refusal? Run(Request request)
    {
        bool abort = request.Word(1) == "abort";
        int at = abort ? 2 : 1;
        string word = request.Word(at);
        int number = word == "" ? 1 : Words.ParseCount(word.Length > 4 && Words.StartsWith(word, "loop") ? word.Substring(4) : word);
        if (request.Count > at + 1 || number < 1 || number > Settings.LoopCount)
        {
            return request.Usage();
        }

        Loop loop = abort && word == "" ? _loop : firmware.Loops[number - 1];
        if (abort && loop.Experiment == null)
        {
            return Refusal.State("no autotune is running there");
        }

        var change = new Change(firmware.Settings);
        change.Put(loop.Block, AutotuneParameters.Run, abort ? 0 : 1);
        if (!abort && loop.Mode == LoopMode.Off)
        {
            change.Put(loop.Block, LoopParameters.Mode, (int)LoopMode.Manual);
        }

        return firmware.Commit(change);
    }

    public override Refusal? Check(Change change)
    {
        bool busy = _tuner != null;
        foreach (Loop loop in firmware.Loops)
        {
            if (Starts(change, loop))
            {
                if (CheckStart(change, loop, busy) is { } refusal)
                {
                    return refusal;
                }

                busy = true;

                // Apply comes too late to see these: the loop has its new mode and law by then.
                _fromOff = loop.Mode == LoopMode.Off;
                _prepared = new Autotuner(AutotuneParameters.Read(change.Values(loop.Block)), OperatingPoint(change, loop));
            }
        }

        return null;
    }

    public override void Apply(Change change)
    {
        if (change == _result)
        {
            _loop.GlideStep = _tuner == null ? 0 : _tuner.GlideStep(_loop.Values[LoopParameters.Sp] - _loop.Reading);
            _loop.Supervisor.TrustSensor();
            _loop.Supervisor.BlockAlarms();
            End(AutotuneReason.None);
        }
        else if (_tuner != null)
        {
            Interrupt(change);
        }

        foreach (Loop loop in firmware.Loops)
        {
            if (Starts(change, loop))
            {
                Start(loop);
            }
            else if (change.Resets(loop.Block))
            {
                Show(loop, AutotuneState.Idle, AutotuneReason.None);
            }
        }
    }

    public override bool Work()
    {
        // Another feature may have refused the change that this was built for.
        _prepared = null;
        if (_tuner is not { } tuner)
        {
            return false;
        }

        AutotunePhase phase;
        lock (firmware.Gate)
        {
            phase = Review(tuner);
        }

        if (phase == AutotunePhase.Done)
        {
            Finish(tuner);
        }
        else if (phase == AutotunePhase.Fitting && !tuner.Fit())
        {
            lock (firmware.Gate)
            {
                tuner.Judge();
            }
        }

        return phase == AutotunePhase.Fitting;
    }

    public float Output(float reading, float applied) => _tuner!.Step(reading, applied);

    public void Stopped(Fault cause) => End(cause == Fault.None ? AutotuneReason.Aborted : AutotuneReason.Tripped);

    private static bool Starts(Change change, Loop loop) =>
        change.Writes(loop.Block, AutotuneParameters.Run) && change.Values(loop.Block)[AutotuneParameters.Run] != 0;

    private static bool OuterRuns(Loop loop) => loop.ToOuter is { Outer.Mode: not LoopMode.Off };

    private static void Show(Loop loop, AutotuneState state, AutotuneReason reason)
    {
        float[] values = loop.Values;
        values[AutotuneParameters.State] = (int)state;
        values[AutotuneParameters.Reason] = (int)reason;
        values[AutotuneParameters.Run] = state == AutotuneState.Running ? 1 : 0;
        if (state < AutotuneState.Done)
        {
            values[AutotuneParameters.Progress] = values[AutotuneParameters.Fit] = 0;
        }
    }

    private static Refusal? CheckStart(Change change, Loop loop, bool busy)
    {
        float[] values = change.Values(loop.Block);
        string? obstacle = busy ? "only one autotune runs at a time; wait, or send autotune abort"
            : values[LoopParameters.Mode] == (int)LoopMode.Off ? "autotune.run needs mode manual or auto"
            : loop.Program != null ? "a profile is running; stop it first"
            : OuterRuns(loop) ? "switch the outer loop off to tune the inner one"
            : loop.ToInner is { Inner.Mode: not LoopMode.Auto } ? "put the inner loop in auto to tune the outer one"
            : null;

        // The loop's own checks rule out the other problems.
        return obstacle != null ? Refusal.State(obstacle)
            : AutotuneParameters.Read(values).Check() != AutotuneProblem.None ? Refusal.Conflict("autotune.timeout must be at least 200 periods")
            : null;
    }

    private void Start(Loop loop)
    {
        _loop = loop;
        _onBench = firmware.Hil.IsOn;
        Show(loop, AutotuneState.Running, AutotuneReason.None);
        firmware.Log.Add(EventKind.Autotune, loop.Block.Number, (int)AutotuneState.Running, 0);
        if (loop.Fault != Fault.None)
        {
            End(AutotuneReason.Tripped);
            return;
        }

        _tuner = _prepared;
        loop.Experiment = this;
    }

    /// <summary>The output that the pulses swing around.</summary>
    private static float OperatingPoint(Change change, Loop loop)
    {
        float[] values = change.Values(loop.Block);
        if (loop.Mode == LoopMode.Manual || change.Writes(loop.Block, LoopParameters.Manual))
        {
            return values[LoopParameters.Manual];
        }

        if (loop.Mode == LoopMode.Off || !loop.HasReading)
        {
            return loop.ToInner is { } link ? link.RestOutput : values[LoopParameters.OutBias];
        }

        // A law at full output is still on its way. Holding that would run past the setpoint, so this starts as from cold.
        return loop.Output >= values[LoopParameters.OutMax] ? values[LoopParameters.OutMin]
            : loop.Law is MpcLaw mpc ? mpc.HoldingOutput
            : loop.Output;
    }

    /// <summary>Gives way to an operator, and to a change that the experiment so far does not allow for.</summary>
    private void Interrupt(Change change)
    {
        ParameterBlock block = _loop.Block;
        bool takenOver = change.Writes(block, LoopParameters.Mode) || change.Alters(block, LoopParameters.Manual, LoopParameters.Manual);
        _fromOff &= !change.Writes(block, LoopParameters.Mode);
        if (takenOver || change.Writes(block, AutotuneParameters.Run))
        {
            End(AutotuneReason.Aborted);
        }
        else if (OuterRuns(_loop)
            || change.Alters(block, LoopParameters.Period, LoopParameters.OutRate)
            || change.Alters(block, SupervisorParameters.LimitLow, SupervisorParameters.LimitHigh)
            || change.Alters(block, AutotuneParameters.Step, AutotuneParameters.Direction))
        {
            End(AutotuneReason.Changed);
        }
    }

    /// <summary>Reports progress and failure. Call it with the gate held.</summary>
    /// <returns>The phase, which is failed if the autotune has ended.</returns>
    private AutotunePhase Review(Autotuner tuner)
    {
        if (_tuner != null && (tuner.Phase == AutotunePhase.Failed || firmware.Hil.IsOn != _onBench))
        {
            End(tuner.Phase == AutotunePhase.Failed ? (AutotuneReason)tuner.Failure : AutotuneReason.Changed);
            firmware.DriveAll();
        }

        if (_tuner == null)
        {
            return AutotunePhase.Failed;
        }

        float[] values = _loop.Values;
        int progress = tuner.Progress;
        if (progress < 100 && progress / AnnouncedEveryPercent > (int)values[AutotuneParameters.Progress] / AnnouncedEveryPercent)
        {
            firmware.Log.Add(EventKind.Autotune, _loop.Block.Number, (int)AutotuneState.Running, progress);
        }

        values[AutotuneParameters.Progress] = progress;
        return tuner.Phase;
    }

    private void Finish(Autotuner tuner)
    {
        Loop loop = _loop;
        loop.Values[AutotuneParameters.Fit] = (int)(10 * tuner.CheckPercent) / 10f;
        Change change = _result = new Change(firmware.Settings);
        change.Put(loop.Block, LoopParameters.Mode, (int)LoopMode.Auto);
        Refusal? refusal = TunedSettings.Put(
            change, loop.Block, tuner.Model, loop.Values[AutotuneParameters.Robustness], (TunedLaw)(int)loop.Values[AutotuneParameters.Law]);
        if ((refusal ?? firmware.Commit(change)) != null)
        {
            lock (firmware.Gate)
            {
                if (_tuner != null)
                {
                    End(AutotuneReason.Unusable);
                    firmware.DriveAll();
                }
            }
        }

        _result = null;
    }

    /// <summary>After a failure the loop goes on as it did before the autotune. Allocates nothing.</summary>
    private void End(AutotuneReason reason)
    {
        Loop loop = _loop;
        AutotuneState state = reason == AutotuneReason.None ? AutotuneState.Done : AutotuneState.Failed;
        _tuner = null;
        loop.Experiment = null;
        Show(loop, state, reason);
        firmware.Log.Add(EventKind.Autotune, loop.Block.Number, (int)state, state == AutotuneState.Done ? loop.Values[AutotuneParameters.Fit] : (int)reason);
        if (_fromOff && state == AutotuneState.Failed)
        {
            loop.Stop();
        }
    }
}
