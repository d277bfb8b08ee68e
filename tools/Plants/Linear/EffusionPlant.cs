namespace Dwell.Plants.Linear;

/// <summary>
/// The copper effusion source of Junker, Birkmire and Doyle, "Internal model control of a physical vapor deposition
/// effusion source": eq 7 with Table 2. The operating point, 1300 °C at 50 %, is assumed.
/// </summary>
public class EffusionPlant() : GenericPlant("°C", 8.19, 527.23, 69.88, 17.64, 1300, 50);
