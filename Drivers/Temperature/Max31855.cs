using System;
using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Temperature;

/// <summary>
/// The MAX31855 thermocouple converter, in °C. The chip assumes a straight line, which puts type K 16 °C low at
/// 1200 °C, so its arithmetic is undone and ITS-90 applied:
/// E = slope × reading + correction, where correction = E90(cold junction) - slope × cold junction.
/// </summary>
public sealed class Max31855 : Sensor
{
    public const int SpiMode = 0;

    // Frame: 31-18 reading in 1/4 °C, 16 any fault, 15-4 cold junction in 1/16 °C, 2-0 faults; 17 and 3 are always 0.
    private const int Open = 1, ToGround = 2, ToSupply = 4, AlwaysZero = 0x20008, NotTheReading = 0x3FFFF;

    private readonly ISpiDevice spi;
    private readonly Thermocouple thermocouple;
    private readonly byte[] send = new byte[4], receive = new byte[4];
    private readonly double millivoltsPerQuarter, minMillivolts, maxMillivolts;
    private readonly int heededFlags;

    // The correction is followed along its tangent for up to 1 °C, which errs by less than 0.1 µV.
    private int anchorSixteenths = 1 << 20, checkedBits = -1;
    private double correctionMillivolts, anchorMillivolts, tangentMillivolts;

    /// <param name="spi">The chip.</param>
    /// <param name="type">The letter in the part number. There is no chip for type B.</param>
    /// <param name="waiver">The short-circuit flags to read through.</param>
    public Max31855(ISpiDevice spi, ThermocoupleType type, FaultWaiver waiver)
    {
        this.spi = spi;
        thermocouple = Thermocouple.Of(type);
        minMillivolts = thermocouple.MinMillivolts;
        maxMillivolts = thermocouple.MaxMillivolts;
        millivoltsPerQuarter = MicrovoltsPerDegree(type) / 4000;
        heededFlags = Open
            | ((waiver & FaultWaiver.ShortToGround) == 0 ? ToGround : 0)
            | ((waiver & FaultWaiver.ShortToSupply) == 0 ? ToSupply : 0);
    }

    public override SensorFault Read(int nowMs)
    {
        byte[] reply = receive;
        spi.Transfer(send, reply);
        int frame = reply[0] << 24 | reply[1] << 16 | reply[2] << 8 | reply[3];

        // Everything but the reading is usually as it was last time, and was checked then.
        if ((frame & NotTheReading) != checkedBits && Check(frame) is var fault and not SensorFault.None)
        {
            return fault;
        }

        double millivolts = (frame >> 18) * millivoltsPerQuarter + correctionMillivolts;
        if (millivolts < minMillivolts || millivolts > maxMillivolts)
        {
            return thermocouple.Convert(millivolts, this);
        }

        Value = (float)thermocouple.Celsius(millivolts);
        return SensorFault.None;
    }

    private SensorFault Check(int frame)
    {
        // All zeros would also be both junctions at exactly 0 °C, but a dead bus that reads as ice means full heat.
        if (frame == 0 || (frame & AlwaysZero) != 0)
        {
            return Reply.Diagnose(receive, 0);
        }

        int flags = frame & heededFlags;
        if (flags != 0)
        {
            return (flags & Open) != 0 ? SensorFault.OpenCircuit
                : (flags & ToGround) != 0 ? SensorFault.ShortToGround : SensorFault.ShortToSupply;
        }

        int coldSixteenths = frame << 16 >> 20;
        int drift = coldSixteenths - anchorSixteenths;
        if (drift > 16 || drift < -16)
        {
            if (coldSixteenths < -55 * 16 || coldSixteenths > 125 * 16)
            {
                return SensorFault.Compensation;
            }

            anchorSixteenths = coldSixteenths;
            anchorMillivolts = Correction(coldSixteenths);
            tangentMillivolts = Correction(coldSixteenths + 1) - anchorMillivolts;
            drift = 0;
        }

        correctionMillivolts = anchorMillivolts + drift * tangentMillivolts;

        // A dead bus would match bits that are all zero, so those are checked every time.
        checkedBits = (frame & NotTheReading) == 0 ? -1 : frame & NotTheReading;
        return SensorFault.None;
    }

    private double Correction(int coldSixteenths) =>
        thermocouple.Millivolts(coldSixteenths / 16.0) - coldSixteenths * millivoltsPerQuarter / 4;

    private static double MicrovoltsPerDegree(ThermocoupleType type) => type switch
    {
        ThermocoupleType.E => 76.373,
        ThermocoupleType.J => 57.953,
        ThermocoupleType.K => 41.276,
        ThermocoupleType.N => 36.256,
        ThermocoupleType.R => 10.506,
        ThermocoupleType.S => 9.587,
        ThermocoupleType.T => 52.18,
        _ => throw new ArgumentException("There is no MAX31855 for type B."),
    };
}
