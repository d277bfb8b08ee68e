namespace Dwell.Drivers;

/// <summary>A sensor that turns a voltmeter's reading into a process value.</summary>
public abstract class DerivedSensor : Sensor
{
    protected readonly Sensor Source;

    protected DerivedSensor(Sensor voltmeter)
    {
        Source = voltmeter;
        NeedsPolling = voltmeter.NeedsPolling;
    }

    public override void Poll(int nowMs) => Source.Poll(nowMs);

    /// <summary>Reads the thermometer that this sensor is compensated by, and checks that it is within bounds.</summary>
    protected static SensorFault ReadCompensation(Sensor thermometer, float minCelsius, float maxCelsius, int nowMs)
    {
        SensorFault fault = thermometer.Read(nowMs);
        return fault == SensorFault.NotReady ? fault
            : fault != SensorFault.None || thermometer.Value < minCelsius || thermometer.Value > maxCelsius ? SensorFault.Compensation
            : SensorFault.None;
    }
}
