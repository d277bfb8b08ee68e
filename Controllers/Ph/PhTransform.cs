using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// Eq 11 of Kim et al.: from pH and the reagent's concentration η to y = ζ - η (1 + 1e-7/Ka), the acid in excess of
/// neutral, in which the tank is bilinear. With H = 10^-pH: y = (Ka + H)(H² - Kw) / (Ka H) + η (H - 1e-7) / Ka.
/// </summary>
public sealed class PhTransform(PhSettings settings)
{
    /// <summary>The first term, at the pH last given.</summary>
    public double Free;

    /// <summary>The factor of η.</summary>
    public double PerReagent;

    private readonly double _constant = settings.FeedConstant;
    private readonly bool _mirrored = settings.DosesAcid;
    private float _ph = float.MaxValue;

    public bool Matches(PhTransform other) => other._constant == _constant && other._mirrored == _mirrored;

    /// <summary>Sets both terms. When acid is dosed, [OH-] takes the place of [H+].</summary>
    public void MoveTo(float ph)
    {
        if (ph != _ph)
        {
            _ph = ph;
            double p = ph < 0 ? 0 : ph > 14 ? 14 : ph;
            double h = Elementary.Exp(-Elementary.Ln10 * (_mirrored ? 14 - p : p));
            Free = (1 + h / _constant) * (h - 1e-14 / h);
            PerReagent = (h - 1e-7) / _constant;
        }
    }
}
