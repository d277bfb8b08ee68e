namespace Dwell.Drivers;

/// <summary>Stands in for a sensor that is not fitted, such as the thermometer beside a pH probe.</summary>
public sealed class FixedValue : Sensor
{
    public FixedValue(float value) => Value = value;

    public override SensorFault Read(int nowMs) => SensorFault.None;
}
