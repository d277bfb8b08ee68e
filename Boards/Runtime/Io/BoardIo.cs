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
    private readonly SafetyPins _safety = new();
    private readonly OutputChannel?[] _outputs = new OutputChannel?[Settings.LoopCount];
    private InputChannel? _firstInput;
    private Modulator[] _modulators = new Modulator[0];
    private long _pollMs;
    private long _beatMs;
    private int _watchClock;
    private int _silentMs;
    private bool _stalled;

    public BoardIo(Firmware firmware, IPeripherals peripherals)
    {
        _firmware = firmware;
        _peripherals = peripherals;
        _safety.Broken = true;
        Apply(new Change(firmware.Settings));
        firmware.Add(new Calibrator(firmware, this));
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

        CloseInputs(change);
        for (int i = 0; i < _outputs.Length; i++)
        {
            if (change.Alters(_firmware.Loops[i].Block, Out.Type, Out.LastWiringId))
            {
                _outputs[i]?.Close((int)_firmware.UptimeMs);
                _outputs[i] = null;
            }
        }

        if (safety)
        {
            _safety.Open(_peripherals, _firmware.Settings.Board.Values);
            InterlockOpen = _safety.InterlockOpen;
        }

        OpenOutputs(change);
        OpenInputs(change);
    }

    public override void Poll(long nowMs, Reading[] inputs)
    {
        if (_stalled)
        {
            _stalled = false;
            _firmware.Fail();
        }

        if (nowMs < _pollMs)
        {
            return;
        }

        long nextMs = long.MaxValue;
        for (InputChannel? input = _firstInput; input != null; input = input.Next)
        {
            if (input.Sensor is not { } sensor)
            {
                continue;
            }

            if (sensor.NeedsPolling)
            {
                sensor.Poll((int)nowMs);
            }

            if (nowMs >= input.DueMs)
            {
                input.Read(nowMs);
            }

            nextMs = sensor.NeedsPolling ? nowMs : input.DueMs < nextMs ? input.DueMs : nextMs;
        }

        _pollMs = nextMs;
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
        foreach (Modulator modulator in _modulators)
        {
            modulator.Tick((int)nowMs);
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

    /// <summary>The input with this number, if it is in use.</summary>
    internal InputChannel? Input(int number)
    {
        InputChannel? input = _firstInput;
        while (input != null && input.Block.Number != number)
        {
            input = input.Next;
        }

        return input;
    }

    /// <summary>Whether a loop will depend on an input after a change: for its reading, its disturbance or their compensation.</summary>
    internal bool Uses(Change change, Loop loop, int input)
    {
        float[] values = change.Values(loop.Block);
        int measured = values[LoopParameters.Input] > 0 ? (int)values[LoopParameters.Input] : loop.Block.Number;
        return Feeds(change, input, measured) || Feeds(change, input, (int)values[LoopParameters.DisturbanceInput]);
    }

    private bool Feeds(Change change, int input, int used) =>
        used != 0 && (used == input || In.CompensatorOf(change.Values(_firmware.Settings.Input(used))) == input);

    private bool RewiresSafety(Change change) => change.Alters(_firmware.Settings.Board, WiringParameters.Relay, WiringParameters.InterlockPin);

    private Refusal? CheckRunningLoops(Change change, bool safety)
    {
        foreach (Loop loop in _firmware.Loops)
        {
            bool rewired = safety || change.Alters(loop.Block, Out.Type, Out.LastWiringId);
            for (int number = 1; number <= Settings.InputCount; number++)
            {
                rewired |= change.Alters(_firmware.Settings.Input(number), In.Type, In.LastWiringId) && Uses(change, loop, number);
            }

            if (rewired && loop.Mode != LoopMode.Off && change.Values(loop.Block)[LoopParameters.Mode] != (int)LoopMode.Off)
            {
                return Refusal.State("switch loop" + loop.Block.Number.ToString() + " off to change its sensor, its output or the safety pins");
            }
        }

        return null;
    }

    /// <summary>Closes the inputs that a change rewires. Those that did not open go too, so that each change tries them again.</summary>
    private void CloseInputs(Change change)
    {
        InputChannel? kept = null;
        for (InputChannel? input = _firstInput, next; input != null; input = next)
        {
            next = input.Next;
            if (input.Sensor == null || change.Alters(input.Block, In.Type, In.LastWiringId))
            {
                input.Close();
            }
            else
            {
                input.Next = kept;
                kept = input;
            }
        }

        _firstInput = kept;
    }

    private void OpenInputs(Change change)
    {
        for (int number = 1; number <= Settings.InputCount; number++)
        {
            ParameterBlock block = _firmware.Settings.Input(number);
            if (In.TypeOf(block.Values) == InputType.None)
            {
                continue;
            }

            if (Input(number) is not { } input)
            {
                _firstInput = new InputChannel(block, _firmware.Inputs[number - 1]) { Next = _firstInput };
                _firstInput.Open(_peripherals, _firmware.Inputs, _firmware.UptimeMs);
                _pollMs = 0;
            }
            else if (change.Alters(block, In.LastWiringId + 1, In.Interval))
            {
                input.Tune();
            }
        }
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
