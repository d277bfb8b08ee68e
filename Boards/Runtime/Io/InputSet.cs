using Dwell.Drivers;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using In = Dwell.Runtime.Io.InputParameters;

namespace Dwell.Runtime.Io;

/// <summary>The inputs that are in use, each read in its turn.</summary>
internal sealed class InputSet(Firmware firmware)
{
    private const float LargestValue = 1e9f;

    /// <summary>When <see cref="Poll"/> next has work.</summary>
    public long DueMs;

    private InputChannel? _first;

    /// <summary>A good reading is published here and not by its channel: on nanoCLR that call would cost a quarter of a PID step.</summary>
    public void Poll(long nowMs)
    {
        int clockMs = (int)nowMs;
        long nextMs = long.MaxValue;
        for (InputChannel? input = _first; input != null; input = input.Next)
        {
            if (input.Sensor is not { } sensor)
            {
                continue;
            }

            if (sensor.NeedsPolling)
            {
                sensor.Poll(clockMs);
            }

            long dueMs = input.DueMs;
            if (nowMs >= dueMs)
            {
                dueMs += input.IntervalMs;
                if (nowMs >= dueMs)
                {
                    dueMs += ((nowMs - dueMs) / input.IntervalMs + 1) * input.IntervalMs;
                }

                input.DueMs = dueMs;
                SensorFault fault = sensor.Read(clockMs);
                float value = sensor.Value;
                if (fault != SensorFault.None || sensor.GoodAtMs != clockMs || value > LargestValue || value < -LargestValue)
                {
                    input.Reject(fault, clockMs);
                    Alert(input.Block.Number, nowMs);
                }
                else
                {
                    input.Values[In.Value] = value;
                    input.Values[In.Raw] = input.Probe == null ? sensor.Raw : input.Probe.Millivolts;
                    Reading reading = input.Reading;
                    reading.Value = value;
                    reading.TimeMs = nowMs;
                    if (!reading.Valid)
                    {
                        input.Recover();
                        Alert(input.Block.Number, nowMs);
                    }
                }
            }

            nextMs = sensor.NeedsPolling ? nowMs : dueMs < nextMs ? dueMs : nextMs;
        }

        DueMs = nextMs;
    }

    /// <summary>Closes the inputs that a change rewires. Those that did not open go too, so that each change tries them again.</summary>
    public void Close(Change change)
    {
        InputChannel? kept = null;
        for (InputChannel? input = _first, next; input != null; input = next)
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

        _first = kept;
    }

    /// <summary>Opens the inputs that are in use and not open, and retunes the others.</summary>
    public void Open(Change change, IPeripherals peripherals)
    {
        for (int number = 1; number <= Settings.InputCount; number++)
        {
            ParameterBlock block = firmware.Settings.Input(number);
            if (In.TypeOf(block.Values) == InputType.None)
            {
                continue;
            }

            if (Find(number) is not { } input)
            {
                _first = new InputChannel(block, firmware.Inputs[number - 1]) { Next = _first };
                _first.Open(peripherals, firmware.Inputs, firmware.UptimeMs);
                DueMs = 0;
            }
            else if (change.Alters(block, In.LastWiringId + 1, In.Interval))
            {
                input.Tune();
            }
        }
    }

    /// <summary>The input with this number, if it is in use.</summary>
    public InputChannel? Find(int number)
    {
        InputChannel? input = _first;
        while (input != null && input.Block.Number != number)
        {
            input = input.Next;
        }

        return input;
    }

    /// <summary>Whether a loop will depend on an input after a change: for its reading, its disturbance or their compensation.</summary>
    public bool Uses(Change change, Loop loop, int input)
    {
        float[] values = change.Values(loop.Block);
        return Feeds(change, input, Measured(loop, values)) || Feeds(change, input, (int)values[LoopParameters.DisturbanceInput]);
    }

    private static int Measured(Loop loop, float[] values) => values[LoopParameters.Input] > 0 ? (int)values[LoopParameters.Input] : loop.Block.Number;

    /// <summary>A loop is sampled at once when its input fails or recovers, so that a long period delays no trip.</summary>
    private void Alert(int input, long nowMs)
    {
        if (firmware.Hil.IsOn)
        {
            return;
        }

        Reading reading = firmware.Inputs[input - 1];
        foreach (Loop loop in firmware.Loops)
        {
            float[] values = loop.Values;
            if ((Measured(loop, values) == input || values[LoopParameters.DisturbanceInput] == input) && loop.DueMs > nowMs
                && loop.Supervisor.InputsAreGood != (reading.Valid && nowMs - reading.TimeMs <= (int)(values[SupervisorParameters.SensorTimeout] * 1000)))
            {
                loop.DueMs = nowMs;
            }
        }
    }

    private bool Feeds(Change change, int input, int used) =>
        used != 0 && (used == input || In.CompensatorOf(change.Values(firmware.Settings.Input(used))) == input);
}
