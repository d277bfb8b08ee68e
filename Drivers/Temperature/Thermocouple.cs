using Dwell.Drivers.Temperature.Its90;

namespace Dwell.Drivers.Temperature;

/// <summary>
/// One letter type's ITS-90 reference function and its inverse, with the reference junction at 0 °C.
/// The polynomials are written out in Horner's form: on nanoCLR that costs a quarter of a loop over an array, and no heap.
/// </summary>
public abstract class Thermocouple(double minMillivolts, double maxMillivolts)
{
    /// <summary>The range of the inverse, widened by the microvolt to which NIST rounds it.</summary>
    public readonly double MinMillivolts = minMillivolts - 0.001, MaxMillivolts = maxMillivolts + 0.001;

    public static Thermocouple Of(ThermocoupleType type) => type switch
    {
        ThermocoupleType.B => new TypeB(),
        ThermocoupleType.E => new TypeE(),
        ThermocoupleType.J => new TypeJ(),
        ThermocoupleType.K => new TypeK(),
        ThermocoupleType.N => new TypeN(),
        ThermocoupleType.R => new TypeR(),
        ThermocoupleType.S => new TypeS(),
        _ => new TypeT(),
    };

    /// <summary>The voltage of a junction at <paramref name="t"/> °C.</summary>
    public abstract double Millivolts(double t);

    /// <summary>The temperature that gives <paramref name="e"/> mV, which must be within the type's range.</summary>
    public abstract double Celsius(double e);

    /// <summary>Checks a voltage against the range and puts its temperature into a sensor's value.</summary>
    /// <param name="millivolts">The measured voltage plus <see cref="Millivolts"/> of the cold junction.</param>
    /// <param name="sensor">The sensor that measured it.</param>
    public SensorFault Convert(double millivolts, Sensor sensor)
    {
        if (millivolts > MaxMillivolts)
        {
            return SensorFault.OverRange;
        }

        bool under = millivolts < MinMillivolts;
        sensor.Value = (float)Celsius(under ? MinMillivolts : millivolts);
        return under ? SensorFault.UnderRange : SensorFault.None;
    }
}
