using System;
using System.Threading;
using Dwell.Controllers;

namespace Dwell.Nano;

/// <summary>
/// Takes each kind of step between calls of Thread.SpinWait, at which callgrind closes one count and opens the next.
/// After each series it prints "spans NAME N": N steps, behind one span of preparation.
/// </summary>
internal static class CostJob
{
    private const int Passes = 200;

    public static void Main() => Job.Run(() =>
    {
        var recording = new Recording(LawCases.All[0]);
        Laws("empty", recording, null, null);
        Laws("textbook", recording, null, new TextbookPid());
        foreach (string name in LawCases.All)
        {
            recording = new Recording(name);
            Laws(name, recording, recording.Law, null);
        }

        Firmware("fast-pass", 100, true);
        Firmware("slow-pass", 1000, true);
        Firmware("empty-pass", 100, false);
    });

    /// <summary>One loop serves laws, the textbook PID and nothing at all, so that its own cost can be taken off.</summary>
    private static void Laws(string name, Recording recording, ControlLaw? law, TextbookPid? textbook)
    {
        int count = recording.Readings.Length;
        for (int k = 0; k <= count; k++)
        {
            int at = k % count;
            float reading = recording.Readings[at], applied = recording.Applied[at];
            float disturbance = recording.Disturbances[at], setpoint = recording.Setpoints[at];
            Thread.SpinWait(0);
            if (law != null)
            {
                law.Observe(reading, applied, disturbance);
                law.Demand(setpoint);
            }
            else if (textbook != null)
            {
                textbook.Step(setpoint, reading);
            }
        }

        Console.WriteLine("spans " + name + " " + count.ToString());
    }

    private static void Firmware(string name, int periodMs, bool ticks)
    {
        var board = new FourLoops(periodMs);
        for (int k = 0; k < 100; k++)
        {
            board.Firmware.Tick(board.Next());
        }

        for (int k = 0; k <= Passes; k++)
        {
            int clockMs = board.Next();
            Thread.SpinWait(0);
            if (ticks)
            {
                board.Firmware.Tick(clockMs);
            }
        }

        Console.WriteLine("spans " + name + " " + (board.AllRunning || !ticks ? Passes.ToString() : throw new InvalidOperationException("a loop stopped")));
    }

    /// <summary>The yardstick: a clamped integral, and the derivative on the reading.</summary>
    private sealed class TextbookPid
    {
        private const float Period = 2;

        private readonly float _kp = 2.5f, _ki = 0.015f, _kd = 50, _min = -100, _max = 100;
        private float _integral, _last = 1300;

        public float Step(float setpoint, float reading)
        {
            float error = setpoint - reading;
            _integral += _ki * error * Period;
            if (_integral > _max)
            {
                _integral = _max;
            }
            else if (_integral < _min)
            {
                _integral = _min;
            }

            float output = _kp * error + _integral - _kd * (reading - _last);
            _last = reading;
            return output > _max ? _max : output < _min ? _min : output;
        }
    }
}
