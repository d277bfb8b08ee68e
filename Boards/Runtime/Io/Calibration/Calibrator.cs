using Dwell.Runtime.Events;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;
using In = Dwell.Runtime.Io.InputParameters;

namespace Dwell.Runtime.Io.Calibration;

/// <summary>Guides the calibration of one input at a time. Nothing changes before "cal done", and no loop runs on the input meanwhile.</summary>
internal sealed class Calibrator(Firmware firmware, InputSet inputs) : Feature
{
    private const int Started = 0, Done = 1, Aborted = 2;

    private Procedure? _procedure;

    public override string Commands => "cal [start INPUT|point VALUE [force]|done|abort]: calibrate a pH probe or any other sensor; alone, says what is next";

    /// <summary>The words of an <see cref="EventKind.Calibration"/>.</summary>
    public static string Describe(int stage, float input) =>
        "calibration of in" + NumberText.ToText(input) + " " + Words.Choice("started|done|aborted", stage);

    public override bool AllowedWhenLocked(Request request) => request.Word(1) is "" or "abort";

    public override Refusal? Check(Change change)
    {
        if (_procedure is not { } procedure)
        {
            return null;
        }

        return change.Alters(procedure.Block, In.Type, In.LastWiringId) || RunningLoop(change, procedure.Block.Number) != 0
            ? Refusal.State("in" + procedure.Block.Number.ToString() + " is being calibrated; send cal done or cal abort first")
            : null;
    }

    public override bool Work()
    {
        if (_procedure is { } procedure)
        {
            lock (firmware.Gate)
            {
                Reading reading = firmware.Inputs[procedure.Block.Number - 1];
                if (reading.Valid)
                {
                    procedure.Signal.Add(procedure.Block.Values[In.Raw], reading.TimeMs);
                }
                else
                {
                    procedure.Signal.Clear();
                }
            }
        }

        return false;
    }

    public override Refusal? Run(Request request)
    {
        string verb = request.Word(1);
        bool wellFormed = verb switch
        {
            "" or "done" or "abort" => request.Count <= 2,
            "start" => request.Count == 3,
            "point" => request.Count == 3 || (request.Count == 4 && request.Word(3) == "force"),
            _ => false,
        };
        if (!wellFormed)
        {
            return request.Usage();
        }

        if (_procedure is not { } procedure)
        {
            request.Payload = verb == "start" ? "" : "idle";
            return verb == "start" ? Start(request) : verb is "" or "abort" ? null : Refusal.State("send cal start INPUT first");
        }

        return verb switch
        {
            "" => Guide(procedure, request),
            "start" => Refusal.State("a calibration is under way; send cal done or cal abort first"),
            "point" => Point(procedure, request),
            "done" => Finish(procedure, request),
            _ => End(procedure, Aborted),
        };
    }

    private static Refusal? Guide(Procedure procedure, Request request)
    {
        SteadyMean signal = procedure.Signal;
        request.Writer.Text("next: ").Text(procedure.Advice).End();
        request.Payload = "in" + procedure.Block.Number.ToString() + " points=" + procedure.Points.ToString()
            + " raw=" + NumberText.ToText(procedure.Block.Values[In.Raw])
            + (signal.IsFull && signal.Spread <= procedure.Steady ? " steady=yes" : " steady=no");
        return null;
    }

    private static Refusal? Point(Procedure procedure, Request request)
    {
        if (!NumberText.TryParse(request.Word(2), out float reference))
        {
            return Refusal.Syntax("the reference is a number, not " + Words.Quote(request.Word(2)));
        }

        SteadyMean signal = procedure.Signal;
        int fault = (int)procedure.Block.Values[In.Fault];
        if (fault != 0 || !signal.IsFull)
        {
            return Refusal.State(fault != 0 ? "the input has no good reading: " + Words.Choice(In.FaultNames, fault)
                : "a point takes 10 s of readings; wait and try again");
        }

        if (signal.Spread > procedure.Steady && request.Count == 3)
        {
            return Refusal.State("not steady: the raw reading moved " + Procedure.Round(signal.Spread, 10_000) + " in 10 s, and may move "
                + Procedure.Round(procedure.Steady, 10_000) + "; wait and try again, or add force");
        }

        if (procedure.Add(reference, signal.Mean) is { } refusal)
        {
            return refusal;
        }

        Guide(procedure, request);
        signal.Clear();
        return null;
    }

    private Refusal? Start(Request request)
    {
        string word = request.Word(2);
        int number = Words.ParseCount(word.Length > 2 && Words.StartsWith(word, "in") ? word.Substring(2) : word);
        if (number is < 1 or > Settings.InputCount)
        {
            return Refusal.Unknown("no input " + Words.Quote(word) + "; they run from in1 to in8");
        }

        if (inputs.Find(number) is not { Sensor: not null } input)
        {
            return Refusal.State("in" + number.ToString() + " has no sensor; see its type and fault");
        }

        var nothing = new Change(firmware.Settings);
        int running = RunningLoop(nothing, number);
        if (running != 0)
        {
            return Refusal.State("loop" + running.ToString() + " uses this input; switch it off first");
        }

        lock (firmware.Gate)
        {
            // The sensor is about to leave the process, and a stopped loop must not trip on a buffer or a furnace.
            foreach (Loop loop in firmware.Loops)
            {
                if (inputs.Uses(nothing, loop, number))
                {
                    loop.Supervisor.Forget();
                }
            }
        }

        _procedure = input.Probe == null ? new LineProcedure(input.Block) : new PhProcedure(input.Block, input.Probe);
        firmware.Record(EventKind.Calibration, 0, Started, number);
        return Guide(_procedure, request);
    }

    private Refusal? Finish(Procedure procedure, Request request)
    {
        var change = new Change(firmware.Settings);
        if ((procedure.Finish(change, out request.Payload) ?? firmware.Submit(change)) is { } refusal)
        {
            return refusal;
        }

        request.Writer.Text("next: return the sensor to the process, and send save to keep the result").End();
        return End(procedure, Done);
    }

    private Refusal? End(Procedure procedure, int stage)
    {
        _procedure = null;
        firmware.Record(EventKind.Calibration, 0, stage, procedure.Block.Number);
        return null;
    }

    /// <summary>The number of a loop that would run on an input after a change, or 0.</summary>
    private int RunningLoop(Change change, int input)
    {
        foreach (Loop loop in firmware.Loops)
        {
            if (change.Values(loop.Block)[LoopParameters.Mode] != (int)LoopMode.Off && inputs.Uses(change, loop, input))
            {
                return loop.Block.Number;
            }
        }

        return 0;
    }
}
