using Dwell.Runtime.Events;
using Dwell.Runtime.Io;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;

namespace Dwell.Runtime;

/// <summary>Bench mode: the pins stay safe, readings come from outside, and the loops' time moves only with them.</summary>
public sealed class HardwareInLoop : Feature
{
    private const int MostSamplesPerStep = 1000;
    private const float LargestReading = 1e9f;

    public bool IsOn;

    private readonly Firmware _firmware;
    private Reading[]? _inputs;
    private int _loopsShown;

    internal HardwareInLoop(Firmware firmware) => _firmware = firmware;

    public override string Commands =>
        "hil on|off|V1 [V2 ...]: bench mode with safe pins; give the inputs these readings and run one period of loop 1";

    /// <summary>Leaving bench mode stops every loop, because their state belongs to the emulated plant.</summary>
    public void Switch(bool on)
    {
        if (on == IsOn)
        {
            return;
        }

        Reading[]? inputs = on ? Firmware.NewReadings() : null;
        lock (_firmware.Gate)
        {
            IsOn = on;
            _inputs = inputs;
            _loopsShown = 1;
            _firmware.NowMs = _firmware.UptimeMs;
            _firmware.Log.Add(EventKind.Hil, 0, on ? 1 : 0, 0);
            foreach (Loop loop in _firmware.Loops)
            {
                if (!on)
                {
                    loop.Stop();
                }

                _loopsShown = loop.Mode == LoopMode.Off ? _loopsShown : loop.Block.Number;
                loop.ForgetSignals(_firmware.NowMs);
            }

            _firmware.DriveAll();
        }
    }

    /// <summary>A loop that was configured keeps its place in the reply, even after it has stopped.</summary>
    public override void Apply(Change change)
    {
        for (int number = _loopsShown + 1; number <= Settings.LoopCount; number++)
        {
            _loopsShown = change.Writes(_firmware.Settings.Loop(number)) && !change.OnlyStops ? number : _loopsShown;
        }
    }

    /// <summary>Runs every sample that falls within one period of loop 1. Bench mode must be on.</summary>
    /// <param name="readings">For inputs 1, 2 and so on; NaN is a failed sensor.</param>
    public void Step(float[] readings)
    {
        Firmware firmware = _firmware;
        Reading[] inputs = _inputs!;
        lock (firmware.Gate)
        {
            long nowMs = firmware.NowMs;
            long endMs = nowMs + firmware.Loops[0].PeriodMs;
            for (int i = 0; i < readings.Length; i++)
            {
                Give(inputs[i], readings[i], endMs);
            }

            while (nowMs < endMs)
            {
                long nextMs = endMs;
                firmware.NowMs = nowMs;
                for (Loop? loop = firmware.FirstLoop; loop != null; loop = loop.Next)
                {
                    if (loop.DueMs <= nowMs)
                    {
                        // A stopped loop only shows its reading, which does not change within a step.
                        loop.DueMs = loop.Mode == LoopMode.Off && nowMs + loop.PeriodMs < endMs ? endMs : nowMs + loop.PeriodMs;
                        loop.Sample(inputs, nowMs, 0);
                    }

                    nextMs = loop.DueMs < nextMs ? loop.DueMs : nextMs;
                }

                nowMs = nextMs;
            }

            firmware.NowMs = endMs;
        }
    }

    /// <summary>Finishes all background work, so that results do not depend on how fast the host sends.</summary>
    public void Settle()
    {
        while (_firmware.Work())
        {
        }
    }

    public override Refusal? Run(Request request)
    {
        if (request.Count == 2 && request.Word(1) is "on" or "off")
        {
            Switch(request.Word(1) == "on");
            return null;
        }

        if (request.Count < 2 || request.Count > Settings.InputCount + 1)
        {
            return Refusal.Syntax("hil takes on, off, or 1 to 8 readings");
        }

        var readings = new float[request.Count - 1];
        for (int i = 0; i < readings.Length; i++)
        {
            string word = request.Word(i + 1);
            if (word == "nan")
            {
                readings[i] = float.NaN;
            }
            else if (!NumberText.TryParse(word, out readings[i], tinyIsZero: true))
            {
                return Refusal.Syntax("a reading is a finite number or nan, not " + Words.Quote(word));
            }
        }

        if (CheckReady() is { } refusal)
        {
            return refusal;
        }

        Step(readings);
        Settle();
        for (int i = 0; i < _loopsShown; i++)
        {
            request.Payload += (i == 0 ? "" : " ") + NumberText.ToText(_firmware.Loops[i].Output);
        }

        return null;
    }

    private static void Give(Reading input, float value, long timeMs)
    {
        input.Fault = float.IsNaN(value) ? Fault.SensorFailed
            : value > LargestReading || value < -LargestReading ? Fault.SensorRange
            : Fault.None;
        if (input.Valid = input.Fault == Fault.None)
        {
            input.Value = value;
            input.TimeMs = timeMs;
        }
    }

    private Refusal? CheckReady()
    {
        foreach (Loop loop in _firmware.Loops)
        {
            if (loop.Mode != LoopMode.Off && _firmware.Loops[0].PeriodMs / loop.PeriodMs > MostSamplesPerStep)
            {
                return Refusal.Conflict("one period of loop 1 may hold at most 1000 samples of loop " + loop.Block.Number.ToString());
            }
        }

        return IsOn ? null : Refusal.State("send hil on first");
    }
}
