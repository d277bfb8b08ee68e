using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Profiles;
using Dwell.Runtime.Storage;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Tuning;

namespace Dwell.Runtime.Terminal;

/// <summary>The commands that say how things stand.</summary>
internal sealed class ReportCommands(Firmware firmware) : Feature
{
    public override string Commands =>
        "status: each loop's mode, reading, setpoint, output, alarms and trip\n"
        + "events: the latest 32 events, with seconds since power-up\n"
        + "timing [LOOP]: measure the mean time of one step of the loop's law\n"
        + "version: name and version of the firmware";

    public override bool AllowedWhenLocked(Request request) => true;

    public override Refusal? Run(Request request)
    {
        if (request.Command == "timing")
        {
            return StepTimer.Start(firmware, request);
        }

        if (request.Count > 1)
        {
            return request.Usage();
        }

        if (request.Command == "status")
        {
            Status(request.Writer);
        }
        else if (request.Command == "events")
        {
            request.More = new EventListing(firmware, "");
        }
        else
        {
            request.Payload = "dwell " + Firmware.Version;
        }

        return null;
    }

    internal static void Pair(LineWriter writer, ParameterBlock block, int id)
    {
        Parameter parameter = block.Describe(id)!;
        writer.Letter(' ').Text(parameter.Name).Letter('=').Text(parameter.Format(block.Values[id]));
    }

    private void Status(LineWriter writer)
    {
        ParameterBlock board = firmware.Settings.Board;
        writer.Text("board time=").Seconds(firmware.NowMs).Text(firmware.Hil.IsOn ? " hil=on" : " hil=off");
        Pair(writer, board, BoardParameters.Locked);
        Pair(writer, board, BoardParameters.Relay);
        Pair(writer, board, StoreParameters.Boot);
        Pair(writer, board, StoreParameters.Unsaved);
        for (int id = BoardParameters.TripCause; id <= BoardParameters.TripReading && board.Values[BoardParameters.TripCause] != 0; id++)
        {
            Pair(writer, board, id);
        }

        writer.End();
        foreach (Loop loop in firmware.Loops)
        {
            writer.Text("loop").Count(loop.Block.Number);
            Pair(writer, loop.Block, LoopParameters.Mode);
            Pair(writer, loop.Block, LoopParameters.Law);
            Pair(writer, loop.Block, LoopParameters.Pv);
            Pair(writer, loop.Block, LoopParameters.Sp);
            Pair(writer, loop.Block, LoopParameters.Out);
            Pair(writer, loop.Block, LoopParameters.Alarm);
            Pair(writer, loop.Block, LoopParameters.Overruns);
            if (loop.Values[AutotuneParameters.State] != 0)
            {
                Pair(writer, loop.Block, AutotuneParameters.State);
                Pair(writer, loop.Block, loop.Values[AutotuneParameters.Reason] != 0 ? AutotuneParameters.Reason : AutotuneParameters.Progress);
            }

            for (int id = ProfileParameters.State; id <= ProfileParameters.Segment && loop.Values[ProfileParameters.State] != 0; id++)
            {
                Pair(writer, loop.Block, id);
            }

            Pair(writer, loop.Block, LoopParameters.Fault);
            if (loop.Fault != Fault.None)
            {
                writer.Text(" (").Text(Faults.Explain(loop.Fault)).Letter(')');
            }

            writer.End();
        }
    }
}
