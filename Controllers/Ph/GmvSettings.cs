namespace Dwell.Controllers.Ph;

/// <summary>
/// The settings of <see cref="GmvLaw"/>. The law scales its signals to the paper's tank (a 0.05 mol/L reagent, flows
/// as shares of the pump's), so the paper's figures, the defaults here, keep their meaning on another.
/// </summary>
public sealed class GmvSettings : PhSettings
{
    public const float LargestFactor = 1000;

    /// <summary>The model to start from, each term as a multiple of what the tank's figures give; g0 with p1 added.</summary>
    public readonly BilinearModel Factors = new() { G0 = 1, B1 = 1, D1 = 1, D2 = 1 };

    /// <summary>p1: the share of an error that is left after one sample, from 0 to below 1.</summary>
    public float Pole = 0.2f;

    /// <summary>q, the cost of a move.</summary>
    public float MoveWeight = 1e-9f;

    /// <summary>The covariance at the start and after a reset.</summary>
    public float Covariance = 1e6f;

    /// <summary>The prediction error beyond which the covariance is reset.</summary>
    public float ResetError = 1e-4f;

    public bool Learns = true;

    public PhProblem Check()
    {
        PhProblem tank = CheckTank();
        return tank != PhProblem.None ? tank
            : FeedMolar == 0 ? PhProblem.Chemistry
            : Pole < 0 || Pole >= 1 || MoveWeight < 0 || Covariance <= 0 || ResetError < 0 ? PhProblem.Tuning
            : PhProblem.None;
    }
}
