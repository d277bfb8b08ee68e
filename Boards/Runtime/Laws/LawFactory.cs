using Dwell.Controllers;
using Dwell.Controllers.Apc;
using Dwell.Controllers.Mpc;
using Dwell.Controllers.Ph;
using Dwell.Runtime.Loops;

namespace Dwell.Runtime.Laws;

/// <summary>The values of the law parameter, in the order of <see cref="LawFactory.Names"/>.</summary>
public enum LawKind
{
    Pid,
    Apc,
    Gmv,
    Imc,
    Smith,
    Mpc,
    Titration,
}

/// <summary>The way from a loop's values to its law, and back for what the law has learned.</summary>
public static class LawFactory
{
    public const string Names = "pid|apc|gmv|imc|smith|mpc|titration";

    /// <summary>Builds the chosen law, or says why the values do not make one.</summary>
    public static Refusal? Build(float[] values, out ControlLaw? law)
    {
        law = null;
        return Kind(values) switch
        {
            LawKind.Pid => PidParameters.Build(values, out law),
            LawKind.Apc => ApcParameters.Build(values, out law),
            LawKind.Gmv => GmvParameters.Build(values, out law),
            LawKind.Imc => ImcParameters.Build(values, out law),
            LawKind.Smith => SmithParameters.Build(values, out law),
            LawKind.Mpc => MpcParameters.Build(values, out law),
            LawKind.Titration => TitrationParameters.Build(values, out law),
            _ => Refusal.Conflict("this firmware has no such law"),
        };
    }

    /// <summary>1 when the settings say that more output raises the reading, and -1 when it lowers it.</summary>
    public static int Direction(float[] values) => Kind(values) switch
    {
        LawKind.Pid => values[PidParameters.Kp] < 0 ? -1 : 1,
        LawKind.Imc => ImcParameters.SignedGain(values) < 0 ? -1 : 1,
        LawKind.Apc => 1,
        LawKind.Gmv or LawKind.Titration => TankParameters.Direction(values),
        _ => values[ModelParameters.Gain] < 0 ? -1 : 1,
    };

    /// <summary>Copies what a law has learned into its parameters, from where it is read, saved and rebuilt.</summary>
    public static void StoreLearned(ControlLaw law, float[] values)
    {
        if (law is ApcLaw apc)
        {
            ApcParameters.StoreLearned(apc, values);
        }
        else if (law is GmvLaw gmv)
        {
            GmvParameters.StoreLearned(gmv, values);
        }
        else if (law is MpcLaw mpc)
        {
            MpcParameters.StoreLearned(mpc, values);
        }
        else if (law is TitrationLaw titration)
        {
            TitrationParameters.StoreLearned(titration, values);
        }
    }

    /// <summary>Fills in what every law is told.</summary>
    internal static void FillCommon(LawSettings settings, float[] values)
    {
        settings.PeriodSeconds = LoopParameters.PeriodMs(values) / 1000f;
        settings.OutputMin = values[LoopParameters.OutMin];
        settings.OutputMax = values[LoopParameters.OutMax];
    }

    private static LawKind Kind(float[] values) => (LawKind)(int)values[LoopParameters.Law];
}
