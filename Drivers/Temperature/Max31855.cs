using System;
using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Temperature;

/// <summary>
/// The MAX31855 thermocouple converter, in °C. The chip assumes a straight line, which puts type K 16 °C low at
/// 1200 °C, so its arithmetic is undone and ITS-90 applied:
/// E = slope × (reading - cold junction) + E90(cold junction).
/// </summary>
public sealed class Max31855 : Sensor
{
    public const int SpiMode = 0;

    // Frame: 31-18 reading in 1/4 °C, 16 any fault, 15-4 cold junction in 1/16 °C, 2-0 faults; 17 and 3 are always 0.
    private const int Open = 1, ToGround = 2, ToSupply = 4, AlwaysZero = 0x20008;

    private readonly ISpiDevice spi;
    private readonly Thermocouple thermocouple;
    private readonly byte[] send = new byte[4], receive = new byte[4];
    private readonly double millivoltsPerSixteenth;
    private readonly int heededFlags;

    // E90(cold junction) is followed along its tangent for up to 1 °C, which errs by less than 0.1 µV.
    private int anchorSixteenths = 1 << 20;
    private double anchorMillivolts, tangentMillivolts;

    /// <param name="spi">The chip.</param>
    /// <param name="type">The letter in the part number. There is no chip for type B.</param>
    /// <param name="waiver">The short-circuit flags to read through.</param>
    public Max31855(ISpiDevice spi, ThermocoupleType type, FaultWaiver waiver)
    {
        this.spi = spi;
        thermocouple = Thermocouple.Of(type);
        millivoltsPerSixteenth = MicrovoltsPerDegree(type) / 16000;
        heededFlags = Open
            | ((waiver & FaultWaiver.ShortToGround) == 0 ? ToGround : 0)
            | ((waiver & FaultWaiver.ShortToSupply) == 0 ? ToSupply : 0);
    }

    public override SensorFault Read(int nowMs)
    {
        byte[] reply = receive;
        spi.Transfer(send, reply);
        int frame = reply[0] << 24 | reply[1] << 16 | reply[2] << 8 | reply[3];

        // All zeros would also be both junctions at exactly 0 °C, but a dead bus that reads as ice means full heat.
        if (frame == 0 || (frame & AlwaysZero) != 0)
        {
            return Reply.Diagnose(reply, 0);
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
            anchorMillivolts = thermocouple.Millivolts(coldSixteenths / 16.0);
            tangentMillivolts = thermocouple.Millivolts((coldSixteenths + 1) / 16.0) - anchorMillivolts;
            drift = 0;
        }

        double measured = ((frame >> 18 << 2) - coldSixteenths) * millivoltsPerSixteenth;
        return thermocouple.Convert(measured + anchorMillivolts + drift * tangentMillivolts, this);
    }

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
