using System;
using Dwell.Drivers.Outputs;
using Dwell.Runtime.Io.Calibration;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Terminal;
using In = Dwell.Runtime.Io.InputParameters;
using Out = Dwell.Runtime.Io.OutputParameters;

namespace Dwell.Runtime.Io;

/// <summary>
/// A board's sensors and outputs, wired as the settings say. A change opens afresh only what it alters, so the other
/// loops run on. Add it to the firmware before the stored settings are loaded.
/// </summary>
public sealed class BoardIo : ProcessIo
{
    /// <summary><see cref="Watch"/> switches everything off when there has been no tick for this long.</summary>
    public const int StallMs = 2000;

    // A blocking native call stops every thread, the watcher too, and is no reason to trip by itself.
    private const int LongestWatchStepMs = 500;

    private readonly Firmware _firmware;
    private readonly IPeripherals _peripherals;
    private readonly InputSet _inputs;
    private readonly SafetyPins _safety = new();
    private readonly OutputChannel?[] _outputs = new OutputChannel?[Settings.LoopCount];
    private Modulator[] _modulators = new Modulator[0];
    private long _beatMs;
    private int _watchClock;
    private int _silentMs;
    private bool _stalled;

    public BoardIo(Firmware firmware, IPeripherals peripherals)
    {
        _firmware = firmware;
        _peripherals = peripherals;
        _inputs = new InputSet(firmware);
        _safety.Broken = true;
        Apply(new Change(firmware.Settings));
        firmware.Add(new Calibrator(firmware, _inputs));
    }

    public override string Commands => "pins: the pins in use, and what each is for";

    public override bool AllowedWhenLocked(Request request) => true;

    public override Refusal? Run(Request request)
    {
        if (request.Count > 1)
        {
            return request.Usage();
        }

        var check = new WiringCheck(_firmware.Settings, new Change(_firmware.Settings), _peripherals.Board);
        Refusal? refusal = check.Run();
        check.Pins.Write(request.Writer);
        return refusal;
    }

    public override Refusal? Check(Change change)
    {
        Settings settings = _firmware.Settings;
        bool safety = RewiresSafety(change);
        bool altered = safety;
        for (int number = 1; number <= Settings.InputCount; number++)
        {
            altered |= change.Alters(settings.Input(number), In.Type, In.Interval);
        }

        foreach (Loop loop in _firmware.Loops)
        {
            altered |= change.Alters(loop.Block, Out.Type, Out.PumpDelay);
        }

        return !altered ? null : new WiringCheck(settings, change, _peripherals.Board).Run() ?? CheckRunningLoops(change, safety);
    }

    public override void Apply(Change change)
    {
        // Everything is closed before anything is opened, because pins and buses may change hands.
        bool safety = _safety.Broken || RewiresSafety(change);
        if (safety)
        {
            _safety.Close();
        }

        _inputs.Close(change);
        for (int i = 0; i < _outputs.Length; i++)
        {
            if (change.Alters(_firmware.Loops[i].Block, Out.Type, Out.LastWiringId))
            {
                _outputs[i]?.Close((int)_firmware.UptimeMs);
                _outputs[i] = null;
                _firmware.Loops[i].Modulator = null;
            }
        }

        if (safety)
        {
            _safety.Open(_peripherals, _firmware.Settings.Board.Values);
            InterlockOpen = _safety.InterlockOpen;
        }

        OpenOutputs(change);
        _inputs.Open(change, _peripherals);
    }

    public override void Poll(long nowMs, Reading[] inputs)
    {
        if (_stalled)
        {
            _stalled = false;
            _firmware.Fail();
        }

        if (nowMs >= _inputs.DueMs)
        {
            _inputs.Poll(nowMs);
        }
    }

    public override void Drive(int loop, float percent, int validMs)
    {
        if (_outputs[loop] is not { } output)
        {
            return;
        }

        if (percent > 0 || (_firmware.Loops[loop].Mode != LoopMode.Off && !_firmware.Hil.IsOn))
        {
            output.Modulator.Set(percent, (int)_firmware.UptimeMs, validMs);
        }
        else if (output.Modulator.Running)
        {
            output.Modulator.Stop((int)_firmware.UptimeMs);
        }
    }

    public override void SetRelay(bool closed) => _safety.SetRelay(closed && !_stalled);

    public override void Actuate(long nowMs, bool healthy)
    {
        _silentMs = 0;
        int clockMs = (int)nowMs;
        foreach (Modulator modulator in _modulators)
        {
            if (clockMs - modulator.DueMs >= 0)
            {
                modulator.Tick(clockMs);
            }
        }

        if (nowMs >= _beatMs)
        {
            _beatMs = nowMs + SafetyPins.BeatMs;
            _safety.Beat(healthy);
            InterlockOpen = _safety.InterlockOpen;
        }
    }

    public override void Shutdown()
    {
        foreach (OutputChannel? output in _outputs)
        {
            output?.Cut((int)_firmware.UptimeMs);
        }

        _safety.Cut();
    }

    /// <summary>
    /// Guards against a control thread that hangs or dies with an output on. Call it from another thread, at least twice
    /// a second. It takes no lock, and acts only once there has been a tick. If the ticks come back, the loops trip.
    /// </summary>
    /// <param name="clockMs">Any millisecond clock; it may wrap.</param>
    public void Watch(long clockMs)
    {
        int stepMs = (int)clockMs - _watchClock;
        _watchClock = (int)clockMs;
        if (!_stalled && _beatMs != 0 && (_silentMs += stepMs is < 0 or > LongestWatchStepMs ? LongestWatchStepMs : stepMs) >= StallMs)
        {
            _stalled = true;
            Shutdown();
        }
    }

    private bool RewiresSafety(Change change) => change.Alters(_firmware.Settings.Board, WiringParameters.Relay, WiringParameters.InterlockPin);

    private Refusal? CheckRunningLoops(Change change, bool safety)
    {
        foreach (Loop loop in _firmware.Loops)
        {
            bool rewired = safety || change.Alters(loop.Block, Out.Type, Out.LastWiringId);
            for (int number = 1; number <= Settings.InputCount; number++)
            {
                rewired |= change.Alters(_firmware.Settings.Input(number), In.Type, In.LastWiringId) && _inputs.Uses(change, loop, number);
            }

            if (rewired && loop.Mode != LoopMode.Off && change.Values(loop.Block)[LoopParameters.Mode] != (int)LoopMode.Off)
            {
                return Refusal.State("switch loop" + loop.Block.Number.ToString() + " off to change its sensor, its output or the safety pins");
            }
        }

        return null;
    }

    /// <summary>Opens the outputs that are not open, and trips a running loop that lacks its own or a safety pin.</summary>
    private void OpenOutputs(Change change)
    {
        int count = 0;
        for (int i = 0; i < _outputs.Length; i++)
        {
            Loop loop = _firmware.Loops[i];
            bool broken = _safety.Broken;
            if (_outputs[i] == null && Out.TypeOf(loop.Values) != OutputType.None)
            {
                try
                {
                    _outputs[i] = new OutputChannel(_peripherals, loop.Values, i + 1);
                }
                catch (Exception)
                {
                    broken = true;
                }
            }
            else if (change.Alters(loop.Block, Out.Cycle, Out.PumpDelay))
            {
                _outputs[i]?.Tune(loop.Values);
            }

            loop.Modulator = _outputs[i]?.Modulator;
            count += _outputs[i] == null ? 0 : 1;
            if (broken && loop.Mode != LoopMode.Off && !_firmware.Hil.IsOn)
            {
                loop.Trip(Fault.OutputFailed);
            }
        }

        _modulators = new Modulator[count];
        foreach (OutputChannel? output in _outputs)
        {
            if (output != null)
            {
                _modulators[--count] = output.Modulator;
            }
        }
    }
}
