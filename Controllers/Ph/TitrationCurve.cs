using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// One point of the titration curve. A tank whose share φ came from the feed, and that holds ζ mol/L of the feed's
/// acid, is at this pH when its charges balance: Base + φ PerShare - ζ Ionised = 0. With H = 10^-pH,
/// <code>
/// Base = c2 + H - Kw/H      PerShare = cb (H² - K1 K2) / (H² + K1 H + K1 K2) - c2      Ionised = Ka / (Ka + H)
/// </code>
/// where c2 is the reagent's strength and cb the feed's bicarbonate. Dosing acid is the mirror image, with [OH-] for H.
/// </summary>
public sealed class TitrationCurve(TitrationSettings settings)
{
    public double Base, PerShare = -settings.ReagentMolar, Ionised;

    /// <summary>The buffer capacity in mol/L per pH is this, plus φ times the second, plus ζ times the third.</summary>
    public double WaterCapacity, CapacityPerShare, CapacityPerAcid;

    private const double WaterProduct = 1e-14;
    private const double CarbonicK1 = 4.467e-7; // pK 6.35
    private const double CarbonicK2 = 4.677e-11; // pK 10.33

    private readonly float _constant = settings.FeedConstant, _reagent = settings.ReagentMolar, _carbon = settings.BicarbonateMolar;
    private readonly bool _mirrored = settings.DosesAcid;

    public void MoveTo(double ph)
    {
        double h = PhScale.Hydrogen(_mirrored ? 14 - ph : ph);
        double oh = WaterProduct / h;
        double ionised = Ionised = _constant / (_constant + h);
        Base = _reagent + h - oh;
        WaterCapacity = Elementary.Ln10 * (h + oh);
        CapacityPerAcid = Elementary.Ln10 * ionised * (1 - ionised);
        if (_carbon > 0)
        {
            double k1 = _mirrored ? WaterProduct / CarbonicK2 : CarbonicK1;
            double k12 = _mirrored ? WaterProduct * WaterProduct / (CarbonicK1 * CarbonicK2) : CarbonicK1 * CarbonicK2;
            double total = h * (h + k1) + k12;
            double excess = (h * h - k12) / total;
            PerShare = _carbon * excess - _reagent;
            CapacityPerShare = Elementary.Ln10 * _carbon * ((h * h + k12) / total - excess * excess);
        }
    }

    /// <summary>Whether another curve is for the same chemistry.</summary>
    public bool Matches(TitrationCurve other) =>
        other._constant == _constant && other._reagent == _reagent && other._carbon == _carbon && other._mirrored == _mirrored;
}
