using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Profiles;

/// <summary>Judges programs, and starts and steers their runs. Console and Modbus both do so by writing profile.command.</summary>
internal sealed class Profiler(Firmware firmware) : Feature
{
    public override string Commands =>
        "segment PROGRAM N TARGET [rate R|ramp S] [soak S]: write one segment of a program; R is per minute\n"
        + "profile run|show PROGRAM [LOOP]|pause|resume|skip|leave|stop [LOOP]: ramp and soak; leave keeps the setpoint, stop switches off";

    public override bool AllowedWhenLocked(Request request) => request.Word(1) is "stop" or "show";

    public override Refusal? Run(Request request) => ProfileCommands.Run(firmware, request);

    /// <summary>A run needs its loop in auto, and every feature must have its say on that.</summary>
    public override void Extend(Change change)
    {
        foreach (Loop loop in firmware.Loops)
        {
            if (Starts(loop, CommandOf(change.Values(loop.Block))) && !change.Writes(loop.Block, LoopParameters.Mode))
            {
                change.Put(loop.Block, LoopParameters.Mode, (int)LoopMode.Auto);
            }
        }
    }

    public override Refusal? Check(Change change)
    {
        foreach (ParameterBlock block in firmware.Settings.Blocks)
        {
            if (block.Scope == Scope.Program && change.Writes(block) && CheckRamps(block, change.Values(block)) is { } refusal)
            {
                return refusal;
            }
        }

        foreach (Loop loop in firmware.Loops)
        {
            if (CheckLoop(change, loop) is { } problem)
            {
                return Refusal.State("loop" + loop.Block.Number.ToString() + ": " + problem);
            }
        }

        return null;
    }

    public override void Apply(Change change)
    {
        foreach (Loop loop in firmware.Loops)
        {
            float[] values = loop.Values;
            ProfileCommand command = CommandOf(values);
            values[ProfileParameters.Command] = 0;

            // A trip may have come since the change was judged.
            if (Starts(loop, command) && loop.Mode == LoopMode.Auto)
            {
                Start(loop, command == ProfileCommand.Resume);
            }
            else if (loop.Program is ProfileRun run && change.Writes(loop.Block))
            {
                Steer(loop, run, command);
            }
        }
    }

    private static ProfileCommand CommandOf(float[] values) => (ProfileCommand)(int)values[ProfileParameters.Command];

    private static bool Starts(Loop loop, ProfileCommand command) => loop.Program == null && command is ProfileCommand.Run or ProfileCommand.Resume;

    private static Refusal? CheckRamps(ParameterBlock block, float[] program)
    {
        for (int segment = 1; segment <= ProgramParameters.SegmentCount; segment++)
        {
            int first = ProgramParameters.FirstId(segment);
            if (program[first + ProgramParameters.Rate] > 0 && program[first + ProgramParameters.Ramp] > 0)
            {
                return Refusal.Conflict(block.Prefix + "seg" + segment.ToString() + " has both a rate and a ramp time; set one to 0");
            }
        }

        return null;
    }

    private static string? CheckProgram(ParameterBlock block, float[] program, float[] loop, float segment)
    {
        float segments = program[ProgramParameters.Segments];
        if (segment > segments || program[ProgramParameters.RepeatFrom] > segments)
        {
            return block.Prefix + "segments is " + NumberText.ToText(segments) + ", too few for this run or for repeat.from";
        }

        for (int id = ProgramParameters.FirstId((int)segments); id >= ProgramParameters.FirstId(1); id -= ProgramParameters.Soak + 1)
        {
            float target = program[id];
            if (target < loop[LoopParameters.SpMin] || target > loop[LoopParameters.SpMax]
                || target < loop[SupervisorParameters.LimitLow] || target > loop[SupervisorParameters.LimitHigh])
            {
                return block.Prefix + block.Describe(id)!.Name + " " + NumberText.ToText(target) + " is outside sp.min, sp.max, limit.low or limit.high";
            }
        }

        return null;
    }

    private static void Steer(Loop loop, ProfileRun run, ProfileCommand command)
    {
        if (command == ProfileCommand.Skip)
        {
            run.Skip();
        }
        else if (command == ProfileCommand.Leave)
        {
            run.End(ProfileState.Stopped);
        }
        else if (command == (run.Paused ? ProfileCommand.Resume : ProfileCommand.Pause))
        {
            run.Paused = !run.Paused;
            run.Note(run.Paused ? ProfileEvent.Paused : ProfileEvent.Continued);
        }

        run.Show(loop.Values[ProfileParameters.State] == (int)ProfileState.Holdback);
        if (run.IsFinished)
        {
            loop.Stop();
        }
    }

    /// <returns>What stands against the change, or null.</returns>
    private string? CheckLoop(Change change, Loop loop)
    {
        ParameterBlock block = loop.Block;
        float[] values = change.Values(block);
        ProfileCommand command = CommandOf(values);
        bool fresh = command == ProfileCommand.Run;
        if (Starts(loop, command))
        {
            if (values[LoopParameters.Mode] != (int)LoopMode.Auto || loop.Experiment != null)
            {
                return "a profile needs mode auto, without an autotune";
            }

            if (!fresh && (values[ProfileParameters.State] < (int)ProfileState.Stopped || values[ProfileParameters.Segment] == 0))
            {
                return "there is no profile to resume";
            }
        }
        else if (loop.Program == null)
        {
            return command == ProfileCommand.None ? null : "no profile is running";
        }
        else if (fresh)
        {
            return "a profile is running; stop or leave it first";
        }
        else if (command == ProfileCommand.Leave || values[LoopParameters.Mode] == (int)LoopMode.Off)
        {
            return null;
        }
        else if (change.Writes(block, LoopParameters.Sp))
        {
            return "its setpoint comes from the profile; stop or leave that first";
        }

        ParameterBlock program = firmware.Settings.Program((int)values[fresh ? ProfileParameters.Program : ProfileParameters.Running]);
        return values[LoopParameters.CascadeFrom] != 0
            ? "a profile cannot run on the inner loop of a cascade"
            : CheckProgram(program, change.Values(program), values, fresh ? 1 : values[ProfileParameters.Segment]);
    }

    private void Start(Loop loop, bool resume)
    {
        float[] values = loop.Values;
        if (!resume)
        {
            values[ProfileParameters.Running] = values[ProfileParameters.Program];
            values[ProfileParameters.Segment] = values[ProfileParameters.Pass] = 1;
            values[ProfileParameters.Rate] = values[ProfileParameters.Soaked] = 0;
        }

        var run = new ProfileRun(loop, firmware.Settings.Program((int)values[ProfileParameters.Running]).Values, firmware.Log, resume);
        loop.Program = run;
        run.Show(false);
    }
}
