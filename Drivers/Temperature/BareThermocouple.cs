namespace Dwell.Drivers.Temperature;

/// <summary>A thermocouple wired straight to a voltmeter, in °C, with its terminals' temperature from elsewhere.</summary>
/// <param name="voltmeter">Reads volts. Bias resistors must drive it off scale when the thermocouple breaks.</param>
/// <param name="type">The letter type.</param>
/// <param name="coldJunction">Reads the temperature of the terminals.</param>
public sealed class BareThermocouple(Sensor voltmeter, ThermocoupleType type, Sensor coldJunction) : DerivedSensor(voltmeter)
{
    private readonly Thermocouple thermocouple = Thermocouple.Of(type);

    public override SensorFault Read(int nowMs)
    {
        SensorFault fault = Source.Read(nowMs);
        if (fault != SensorFault.None)
        {
            return fault is SensorFault.OverRange or SensorFault.UnderRange ? SensorFault.OpenCircuit : fault;
        }

        fault = ReadCompensation(coldJunction, -55, 125, nowMs);
        return fault != SensorFault.None ? fault
            : thermocouple.Convert(Source.Value * 1000.0 + thermocouple.Millivolts(coldJunction.Value), this);
    }
}
