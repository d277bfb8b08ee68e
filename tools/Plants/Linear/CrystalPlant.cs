namespace Dwell.Plants.Linear;

/// <summary>
/// The diameter of a growing silicon crystal, after Park et al., "Automatic diameter control system with long
/// time-delay for crystal grower": K e^(-8 s) / (s (2 s + 1)) in minutes, with the feedback gain folded into
/// K = 0.9 × 12 / 345. The operating point, 200 mm at 50 %, is assumed.
/// </summary>
public sealed class CrystalPlant : GenericPlant
{
    public CrystalPlant()
        : base("mm", 0.9 * 12 / 345 / 60, 120, 0, 480, 200, 50) => Parameters.Set("integrating", 1);
}
