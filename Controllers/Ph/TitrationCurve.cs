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
    public const double WaterProduct = 1e-14;

    public readonly double Constant = settings.FeedConstant, Reagent = settings.ReagentMolar, Carbon = settings.BicarbonateMolar;

    /// <summary>H is <see cref="PhScale.Ions"/> of this times 7 - pH.</summary>
    public readonly double Side = settings.DosesAcid ? -1 : 1;

    public double Base, PerShare = -settings.ReagentMolar, Ionised;

    private const double CarbonicK1 = 4.467e-7; // pK 6.35
    private const double CarbonicK2 = 4.677e-11; // pK 10.33

    private readonly double _k1 = settings.DosesAcid ? WaterProduct / CarbonicK2 : CarbonicK1;
    private readonly double _k12 = settings.DosesAcid ? WaterProduct * WaterProduct / (CarbonicK1 * CarbonicK2) : CarbonicK1 * CarbonicK2;

    public void MoveTo(double ph)
    {
        double h = PhScale.Ions((7 - ph) * Side);
        Ionised = 1 / (1 + h / Constant);
        Base = Reagent + h - WaterProduct / h;
        MoveCarbonate(h);
    }

    /// <summary>Sets only <see cref="PerShare"/>, which without carbonate is the same everywhere.</summary>
    /// <returns>The buffer capacity of the feed's carbonate, in mol/L for a factor of e in H.</returns>
    public double MoveCarbonate(double h)
    {
        // The share of the carbon that is CO2, and by how much that exceeds the carbonate; or their mirror images.
        double acidic = h / (h + _k1 + _k12 / h), excess = acidic * (1 - _k12 / (h * h));
        PerShare = Carbon * excess - Reagent;
        return Carbon * (2 * acidic - excess * (1 + excess));
    }

    /// <summary>Whether another curve is for the same chemistry.</summary>
    public bool Matches(TitrationCurve other) =>
        other.Constant == Constant && other.Reagent == Reagent && other.Carbon == Carbon && other.Side == Side;
}
