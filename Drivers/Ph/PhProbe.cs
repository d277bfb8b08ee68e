namespace Dwell.Drivers.Ph;

/// <summary>
/// A glass electrode behind a buffer amplifier. By Nernst's equation, with T in kelvin and the isopotential point at pH 7,
/// E = offset - slope × (R ln 10 / F) × T × (pH - 7), where the slope is 1 for an ideal probe and may differ either side of 7.
/// </summary>
/// <param name="voltmeter">Reads the amplifier's output in volts.</param>
/// <param name="zeroMillivolts">That output with the amplifier's input shorted.</param>
/// <param name="gain">The amplifier's gain; negative if it inverts.</param>
/// <param name="thermometer">Reads the liquid's temperature in °C.</param>
/// <param name="response">The probe's calibration.</param>
public sealed class PhProbe(Sensor voltmeter, float zeroMillivolts, float gain, Sensor thermometer, PhResponse response)
    : DerivedSensor(voltmeter)
{
    /// <summary>R ln 10 / F.</summary>
    public const float MillivoltsPerPhKelvin = 0.198421f;

    public const float KelvinAtZeroCelsius = 273.15f;

    /// <summary>The electrode's voltage and temperature at the latest good reading.</summary>
    public float Millivolts, Celsius;

    public PhResponse Response = response;

    public override SensorFault Read(int nowMs)
    {
        SensorFault fault = Source.Read(nowMs);
        if (fault == SensorFault.None)
        {
            fault = ReadCompensation(thermometer, -10, 130, nowMs);
        }

        if (fault != SensorFault.None)
        {
            return fault;
        }

        Celsius = thermometer.Value;
        Millivolts = (Source.Value * 1000 - zeroMillivolts) / gain;
        float fall = Response.OffsetMillivolts - Millivolts;
        float slope = fall < 0 ? Response.AcidSlope : Response.BaseSlope;
        float ph = 7 + fall / (slope * MillivoltsPerPhKelvin * (Celsius + KelvinAtZeroCelsius));
        Value = ph < -1 ? -1 : ph;
        return ph < -1 ? SensorFault.UnderRange : ph > 15 ? SensorFault.OverRange : SensorFault.None;
    }
}
