namespace Dwell.Drivers.Temperature;

/// <summary>The letter types of ITS-90, numbered as the MAX31856 numbers them.</summary>
public enum ThermocoupleType
{
    B,
    E,
    J,
    K,
    N,
    R,
    S,
    T,
}
