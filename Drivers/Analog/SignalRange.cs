namespace Dwell.Drivers.Analog;

/// <summary>A standard transmitter signal, in mA or V, and the levels outside it that mean a failure.</summary>
public sealed class SignalRange(float bottom, float top, float brokenBelow, float overAbove, float brokenAbove)
{
    private const float Never = 1e9f;

    public readonly float Bottom = bottom, Top = top, BrokenBelow = brokenBelow, OverAbove = overAbove, BrokenAbove = brokenAbove;

    /// <summary>4-20 mA, with the failure levels of NAMUR NE 43.</summary>
    public static SignalRange Current() => new(4, 20, 3.6f, 21, Never);

    /// <summary>2-10 V: the same levels across 500 Ω.</summary>
    public static SignalRange LiveZeroVoltage() => new(2, 10, 1.8f, 10.5f, Never);

    /// <summary>0-10 V. A cut wire shows only if a resistor pulls it above 11 V, or the live signal never falls below a known level.</summary>
    /// <param name="brokenBelowVolts">That level, or 0 when there is none.</param>
    public static SignalRange Voltage(float brokenBelowVolts) => new(0, 10, brokenBelowVolts > 0 ? brokenBelowVolts : -Never, 10.5f, 11);
}
