using Dwell.Controllers;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Loops;

/// <summary>Judges changes to the loops, builds their laws and wires their cascades.</summary>
internal sealed class LoopConfigurator(Firmware firmware) : Feature
{
    private readonly ControlLaw?[] _built = new ControlLaw?[Settings.LoopCount];

    public override Refusal? Check(Change change)
    {
        foreach (Loop loop in firmware.Loops)
        {
            ParameterBlock block = loop.Block;
            ControlLaw? law = null;
            Refusal? refusal = CheckCascade(change, loop);
            if (refusal == null && change.Writes(block))
            {
                refusal = CheckOrder(change, block) ?? CheckState(change, loop);
                bool rebuild = loop.Law == null || change.Resets(block)
                    || change.Alters(block, LoopParameters.Law, LoopParameters.OutRate)
                    || change.Alters(block, LoopParameters.DisturbanceInput, LoopParameters.DisturbanceInput)
                    || change.Alters(block, ParameterTable.FirstLawId, ParameterTable.LastLawId);
                if (refusal == null && rebuild)
                {
                    refusal = LawFactory.Build(change.Values(block), out law);
                }
            }

            _built[block.Number - 1] = law;
            if (refusal != null)
            {
                DropBuiltLaws();
                return new Refusal(refusal.Code, "loop" + block.Number.ToString() + ": " + refusal.Message);
            }
        }

        return null;
    }

    public override void Apply(Change change)
    {
        foreach (Loop loop in firmware.Loops)
        {
            if (change.Writes(loop.Block))
            {
                if (loop.Values[LoopParameters.Ack] != 0)
                {
                    loop.Values[LoopParameters.Ack] = 0;
                    loop.ClearFault();
                }

                loop.Configure(change, change.OnlyStops ? null : _built[loop.Block.Number - 1], firmware.NowMs);
            }
        }

        DropBuiltLaws();
        WireCascades();
    }

    private static Refusal? CheckOrder(Change change, ParameterBlock block)
    {
        float[] values = change.Values(block);
        Refusal? refusal = Below(block, values, LoopParameters.OutMin, LoopParameters.OutMax)
            ?? Below(block, values, LoopParameters.SpMin, LoopParameters.SpMax)
            ?? Below(block, values, SupervisorParameters.LimitLow, SupervisorParameters.LimitHigh)
            ?? Between(block, values, LoopParameters.Sp, LoopParameters.SpMin, LoopParameters.SpMax);

        // An old manual value that new limits exclude is only limited; one that is given now is refused.
        return refusal == null && change.Alters(block, LoopParameters.Manual, LoopParameters.Manual) && !change.Resets(block)
            ? Between(block, values, LoopParameters.Manual, LoopParameters.OutMin, LoopParameters.OutMax)
            : refusal;
    }

    private Refusal? CheckState(Change change, Loop loop)
    {
        ParameterBlock block = loop.Block;
        float[] values = change.Values(block);
        bool runs = values[LoopParameters.Mode] != (int)LoopMode.Off;
        if (loop.Fault != Fault.None)
        {
            string cause = Faults.Name(loop.Fault);
            if (values[LoopParameters.Ack] != 0 && (loop.Fault == Fault.Interlock ? firmware.InterlockOpen : loop.Supervisor.CauseRemains(loop.Fault)))
            {
                return Refusal.State("the cause of the trip (" + cause + ") is still there");
            }

            if (runs)
            {
                return Refusal.State("tripped by " + cause + "; remove the cause, then ack");
            }
        }

        if (runs && loop.Mode != LoopMode.Off && change.Alters(block, LoopParameters.Input, LoopParameters.DisturbanceInput))
        {
            return Refusal.State("switch the loop off to change its inputs");
        }

        bool cascaded = loop.ToOuter is { } link && values[LoopParameters.CascadeFrom] == link.Outer.Block.Number
            && link.Outer.Mode != LoopMode.Off && change.Values(link.Outer.Block)[LoopParameters.Mode] != (int)LoopMode.Off;
        return cascaded && runs && change.Alters(block, LoopParameters.Sp, LoopParameters.Sp)
            ? Refusal.State("its setpoint comes from the outer loop; switch that off first")
            : null;
    }

    private static Refusal? Below(ParameterBlock block, float[] values, int low, int high) =>
        values[low] < values[high] ? null : Refusal.Conflict(Show(block, values, low) + " must be below " + Show(block, values, high));

    private static Refusal? Between(ParameterBlock block, float[] values, int id, int low, int high) =>
        values[id] >= values[low] && values[id] <= values[high]
            ? null
            : Refusal.Range(Show(block, values, id) + " is outside " + Show(block, values, low) + " to " + Show(block, values, high));

    private static string Show(ParameterBlock block, float[] values, int id) => block.Describe(id)!.Name + " " + NumberText.ToText(values[id]);

    private Refusal? CheckCascade(Change change, Loop loop)
    {
        float[] values = change.Values(loop.Block);
        int outer = (int)values[LoopParameters.CascadeFrom];
        if (outer == 0)
        {
            return null;
        }

        for (int other = 1; other < loop.Block.Number; other++)
        {
            if (OuterOf(change, other) == outer)
            {
                return Refusal.Conflict("loop" + outer.ToString() + " already sets the setpoint of loop" + other.ToString());
            }
        }

        for (int depth = 0; outer != 0; depth++)
        {
            if (depth == Settings.LoopCount)
            {
                return Refusal.Conflict("cascade.from makes a circle");
            }

            outer = OuterOf(change, outer);
        }

        return values[LoopParameters.CascadeLow] == values[LoopParameters.CascadeHigh]
            ? Refusal.Conflict("cascade.low and cascade.high must differ")
            : Between(loop.Block, values, LoopParameters.CascadeLow, LoopParameters.SpMin, LoopParameters.SpMax)
                ?? Between(loop.Block, values, LoopParameters.CascadeHigh, LoopParameters.SpMin, LoopParameters.SpMax);
    }

    private int OuterOf(Change change, int number) => (int)change.Values(firmware.Settings.Loop(number))[LoopParameters.CascadeFrom];

    /// <summary>Links the loops, and orders them so that an outer loop is sampled before its inner one.</summary>
    private void WireCascades()
    {
        Loop[] loops = firmware.Loops;
        foreach (Loop loop in loops)
        {
            loop.ToInner = loop.ToOuter = null;
            loop.Cruising = false;
        }

        foreach (Loop loop in loops)
        {
            int outer = (int)loop.Values[LoopParameters.CascadeFrom];
            if (outer != 0)
            {
                loop.ToOuter = loops[outer - 1].ToInner = new CascadeLink(loops[outer - 1], loop);
            }
        }

        Loop? last = null;
        foreach (Loop first in loops)
        {
            for (Loop? loop = first.ToOuter == null ? first : null; loop != null; loop = loop.ToInner?.Inner)
            {
                firmware.FirstLoop = last == null ? loop : firmware.FirstLoop;
                last?.Next = loop;
                last = loop;
                loop.Next = null;
            }
        }
    }

    private void DropBuiltLaws()
    {
        for (int i = 0; i < _built.Length; i++)
        {
            _built[i] = null;
        }
    }
}
