namespace Dwell.Controllers.Apc;

/// <summary>
/// The paper's M, eqs 9-11, with u in percent and one step equal to the virtual period:
/// y(k) = Bias + A1 y(k-1) + A2 y(k-2) + A3 y(k-3) + B1 u(k-1) + B2 u(k-2). It is blank while B1 and B2 are 0.
/// </summary>
public sealed class ApcModel
{
    public float Bias;
    public float A1;
    public float A2;
    public float A3;
    public float B1;
    public float B2;

    /// <summary>How much data stand behind the model: the more, the less a new run moves it.</summary>
    public float ExperienceSeconds;

    // An exotherm makes a bath mildly unstable, so the poles may lie a little outside the unit circle.
    private const float LargestPole = 1.1f;

    /// <summary>How much smaller the bias is when y counts from <paramref name="centre"/> and u from 50 %.</summary>
    public float BiasShift(float centre) => centre * (1 - A1 - A2 - A3) - ModelLearner.OutputCentre * (B1 + B2);

    /// <summary>Whether more output raises the reading, and no pole is far outside the unit circle.</summary>
    public bool IsPlausible()
    {
        // Jury's test of z³ - a z² - b z - c, with z scaled by the largest pole.
        float a = A1 / LargestPole, b = A2 / (LargestPole * LargestPole), c = A3 / (LargestPole * LargestPole * LargestPole);

        // Its conditions on pairs of poles are unscaled, because no bath swings ever wider by itself.
        float room = 1 - A3 * A3, mixed = A2 + A1 * A3;
        return B1 + B2 > 0 && a + b + c < 1 && b - a - c < 1 && mixed < room && -mixed < room;
    }
}
