namespace Dwell.Controllers.Ph;

/// <summary>
/// Eq 11 of Kim et al.: from pH and the reagent's concentration η to y = ζ - η (1 + 1e-7/Ka), the acid in excess of
/// neutral, in which the tank is bilinear. With H = 10^-pH: y = (Ka + H)(H² - Kw) / (Ka H) + η (H - 1e-7) / Ka.
/// When acid is dosed, [OH-] takes the place of H.
/// </summary>
public sealed class PhTransform(PhSettings settings, float scale)
{
    // Far beyond any real tank; it keeps a wild reading from overflowing a fit.
    private const double Largest = 100;

    private readonly double _constant = settings.FeedConstant, _scale = scale;
    private readonly bool _mirrored = settings.DosesAcid;
    private double _hydrogen;
    private float _ph = float.MaxValue;

    /// <summary>y times the scale, at this pH and η in mol/L.</summary>
    public float Excess(float ph, double reagentMolar)
    {
        if (ph != _ph)
        {
            _ph = ph;
            _hydrogen = PhScale.Hydrogen(_mirrored ? 14 - ph : ph);
        }

        double h = _hydrogen, water = h - 1e-14 / h;
        double y = _scale * (water + (h * water + reagentMolar * (h - 1e-7)) / _constant);
        return (float)(y > Largest ? Largest : y < -Largest ? -Largest : y);
    }

    public bool Matches(PhTransform other) => other._constant == _constant && other._mirrored == _mirrored;
}
