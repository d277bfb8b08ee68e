namespace Dwell.Controllers.Apc;

/// <summary>Why an <see cref="ApcSettings"/> cannot run.</summary>
public enum ApcProblem
{
    None,

    /// <summary>The period is not above 0, or the output limits are not in order.</summary>
    Basics,

    /// <summary>The virtual period is not from 20 to 100,000 periods.</summary>
    VirtualPeriod,

    /// <summary>An order is out of range, or the model has a coefficient beyond its orders.</summary>
    Orders,

    /// <summary>The horizons are out of range or out of order.</summary>
    Horizons,

    /// <summary>A weight, band or time is out of range.</summary>
    Tuning,

    /// <summary>The model is neither blank nor plausible.</summary>
    Model,
}

/// <summary>The settings of <see cref="ApcLaw"/>. The defaults are the paper's, with a blank model.</summary>
public sealed class ApcSettings : LawSettings
{
    public const int MaxReadingOrder = 3;
    public const int MaxOutputOrder = 2;
    public const int MaxHorizon = 12;
    public const int MaxMoves = 3;

    public readonly ApcModel Model = new();

    /// <summary>Tv, the step of the model and the horizons. It should exceed the plant's dead time.</summary>
    public float VirtualPeriodSeconds = 80;

    /// <summary>ny, the past readings in the model.</summary>
    public int ReadingOrder = 2;

    /// <summary>nu, the past outputs in the model.</summary>
    public int OutputOrder = 1;

    /// <summary>N1, the first predicted step that is costed.</summary>
    public int FirstStep = 1;

    /// <summary>N2, the last one.</summary>
    public int LastStep = 4;

    /// <summary>Nu, the output moves that are planned.</summary>
    public int Moves = 2;

    /// <summary>λ, the cost of a move, in squared units per squared percent.</summary>
    public float MoveWeight = 0.002f;

    /// <summary>τ1: the trajectory closes on the setpoint with a quarter of this as its time constant.</summary>
    public float ApproachSeconds = 2100;

    /// <summary>τ2: an offset is integrated away with a quarter of this as the integral time. 0 for never.</summary>
    public float OffsetSeconds = 6000;

    /// <summary>D: that integration starts when the reading first comes this near the setpoint.</summary>
    public float Band = 5.75f;

    /// <summary>The trajectory restarts from a reading that is this far above it. 0 for never.</summary>
    public float RestartMargin = 5;

    public bool Learns = true;

    /// <summary>Ψ of a blank model, and the ceiling on Ψ.</summary>
    public float Covariance = 1000;

    /// <summary>The time constant with which accepted data are forgotten.</summary>
    public float MemorySeconds = 21600;

    /// <summary>A reading that changes by less than this in a virtual period is flat, and teaches nothing.</summary>
    public float FlatChange = 0.05f;

    /// <summary>The reading about which the fit is computed. Anywhere near the setpoint will do.</summary>
    public float Centre = 100;

    public ApcSettings() => PeriodSeconds = 0.25f;

    public ApcProblem Check()
    {
        if (PeriodSeconds <= 0 || OutputMax <= OutputMin)
        {
            return ApcProblem.Basics;
        }

        if (VirtualPeriodSeconds < 20 * PeriodSeconds || VirtualPeriodSeconds > 100_000 * PeriodSeconds)
        {
            return ApcProblem.VirtualPeriod;
        }

        if (ReadingOrder is < 1 or > MaxReadingOrder || OutputOrder is < 1 or > MaxOutputOrder
            || (ReadingOrder < 2 && Model.A2 != 0) || (ReadingOrder < 3 && Model.A3 != 0) || (OutputOrder < 2 && Model.B2 != 0))
        {
            return ApcProblem.Orders;
        }

        if (FirstStep < 1 || LastStep < FirstStep || LastStep > MaxHorizon || Moves is < 1 or > MaxMoves || Moves > LastStep)
        {
            return ApcProblem.Horizons;
        }

        if (MoveWeight <= 0 || ApproachSeconds < 0 || (OffsetSeconds != 0 && OffsetSeconds < 4 * VirtualPeriodSeconds) || Band <= 0
            || RestartMargin < 0 || Covariance <= 0 || MemorySeconds < 4 * VirtualPeriodSeconds || FlatChange < 0 || Model.ExperienceSeconds < 0)
        {
            return ApcProblem.Tuning;
        }

        return (Model.B1 == 0 && Model.B2 == 0) || Model.IsPlausible() ? ApcProblem.None : ApcProblem.Model;
    }
}
