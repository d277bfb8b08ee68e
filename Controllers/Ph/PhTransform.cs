namespace Dwell.Controllers.Ph;

/// <summary>
/// Eq 11 of Kim et al.: from pH and the reagent's concentration η to y = ζ - η (1 + 1e-7/Ka), the acid in excess of
/// neutral, in which the tank is bilinear. With H = 10^-pH: y = (Ka + H)(H² - Kw) / (Ka H) + η (H - 1e-7) / Ka.
/// When acid is dosed, [OH-] takes the place of H.
/// </summary>
public sealed class PhTransform(PhSettings settings, double scale)
{
    private readonly double _scale = scale, _scalePerConstant = scale / settings.FeedConstant, _side = settings.DosesAcid ? -1 : 1;

    /// <summary>y times the scale, at this pH and η in mol/L.</summary>
    public double Excess(double ph, double reagentMolar)
    {
        double h = PhScale.Ions((7 - ph) * _side);
        return _scale * (h - 1e-14 / h) + _scalePerConstant * (h * h - 1e-14 + reagentMolar * (h - 1e-7));
    }

    public bool Matches(PhTransform other) => other._scalePerConstant == _scalePerConstant && other._side == _side;
}
