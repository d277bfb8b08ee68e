using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Profiles;

/// <summary>The console's short forms for what can also be done with set.</summary>
internal static class ProfileCommands
{
    public static Refusal? Run(Firmware firmware, Request request)
    {
        string verb = request.Word(1);
        bool isSegment = request.Command == "segment";
        bool namesProgram = isSegment || verb is "run" or "show";
        int program = namesProgram ? Words.ParseCount(request.Word(isSegment ? 1 : 2)) : 1;
        int loopAt = namesProgram ? 3 : 2;
        int loop = isSegment || request.Count <= loopAt ? 1 : Words.ParseCount(request.Word(loopAt));
        if (program < 0 || loop < 0 || (!isSegment && request.Count > loopAt + 1))
        {
            return request.Usage();
        }

        if (program is < 1 or > Settings.ProgramCount || loop is < 1 or > Settings.LoopCount)
        {
            return Refusal.Range("there are programs 1 to 8 and loops 1 to 4");
        }

        var change = new Change(firmware.Settings);
        ParameterBlock programBlock = firmware.Settings.Program(program);
        ParameterBlock loopBlock = firmware.Settings.Loop(loop);
        int command = Words.IndexOfChoice(ProfileParameters.CommandNames, verb);
        if (isSegment)
        {
            return Segment(request, programBlock, change) ?? firmware.Submit(change);
        }

        if (verb == "show")
        {
            Show(programBlock, request.Writer);
            return null;
        }

        if (verb == "stop")
        {
            change.Put(loopBlock, LoopParameters.Mode, (int)LoopMode.Off);
        }
        else if (command > 0)
        {
            change.Put(loopBlock, ProfileParameters.Command, command);
            change.Put(loopBlock, ProfileParameters.Program, namesProgram ? program : loopBlock.Values[ProfileParameters.Program]);
        }
        else
        {
            return request.Usage();
        }

        return firmware.Submit(change);
    }

    private static Refusal? Segment(Request request, ParameterBlock program, Change change)
    {
        int segment = Words.ParseCount(request.Word(2));
        float segments = program.Values[ProgramParameters.Segments];
        if (segment < 0 || request.Count < 4 || request.Count % 2 != 0)
        {
            return request.Usage();
        }

        if (segment < 1 || segment > ProgramParameters.SegmentCount || segment > segments + 1)
        {
            return Refusal.Range("segments are written in order, from 1 to 16; this program has " + NumberText.ToText(segments));
        }

        int first = ProgramParameters.FirstId(segment);
        string prefix = program.Prefix + "seg" + segment.ToString() + ".";
        change.Reset(program, first, first + ProgramParameters.Soak);
        change.Put(program, ProgramParameters.Segments, segment > segments ? segment : segments);
        Refusal? refusal = change.Set(prefix + "target", request.Word(3));
        for (int i = 4; i < request.Count; i += 2)
        {
            refusal ??= change.Set(prefix + request.Word(i), request.Word(i + 1));
        }

        return refusal;
    }

    /// <summary>One line of options, then one for each segment.</summary>
    private static void Show(ParameterBlock program, LineWriter writer)
    {
        for (int segment = 0; segment <= program.Values[ProgramParameters.Segments]; segment++)
        {
            int first = segment == 0 ? 0 : ProgramParameters.FirstId(segment);
            int last = segment == 0 ? ProgramParameters.RepeatFrom : first + ProgramParameters.Soak;
            writer.Text("prog").Count(program.Number);
            for (int id = first; id <= last; id++)
            {
                ReportCommands.Pair(writer, program, id);
            }

            writer.End();
        }
    }
}
