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

    private const double WaterProduct = 1e-14;
    private const double CarbonicK1 = 4.467e-7; // pK 6.35
    private const double CarbonicK2 = 4.677e-11; // pK 10.33

    private readonly double _constant = settings.FeedConstant, _reagent = settings.ReagentMolar, _carbon = settings.BicarbonateMolar;
    private readonly double _side = settings.DosesAcid ? -1 : 1;
    private readonly double _k1 = settings.DosesAcid ? WaterProduct / CarbonicK2 : CarbonicK1;
    private readonly double _k12 = settings.DosesAcid ? WaterProduct * WaterProduct / (CarbonicK1 * CarbonicK2) : CarbonicK1 * CarbonicK2;

    /// <returns>The buffer capacity there of a tank with this φ and ζ, in mol/L for a factor of e in H.</returns>
    public double MoveTo(double ph, double share, double acid)
    {
        double h = PhScale.Ions((7 - ph) * _side);
        double ionised = Ionised = 1 / (1 + h / _constant);
        Base = _reagent + h - WaterProduct / h;
        double capacity = h + WaterProduct / h + (acid > 0 ? acid * ionised * (1 - ionised) : 0);
        if (_carbon == 0)
        {
            return capacity;
        }

        // The share of the carbon that is CO2, and by how much that exceeds the carbonate; or their mirror images.
        double acidic = h / (h + _k1 + _k12 / h), excess = acidic * (1 - _k12 / (h * h));
        PerShare = _carbon * excess - _reagent;
        return capacity + share * _carbon * (2 * acidic - excess * (1 + excess));
    }

    /// <summary>Whether another curve is for the same chemistry.</summary>
    public bool Matches(TitrationCurve other) =>
        other._constant == _constant && other._reagent == _reagent && other._carbon == _carbon && other._side == _side;
}
