using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Temperature;

/// <summary>
/// The MAX31856 thermocouple converter, in °C. It converts continuously and linearises by itself. Each reading fetches
/// the control registers too, so a chip that is absent or has lost power is noticed, and is set up again.
/// </summary>
public sealed class Max31856 : Sensor
{
    public const int SpiMode = 1;

    // The first conversion takes up to 185 ms, and the open-circuit test adds to it.
    private const int StartUpMs = 250;
    private const int WriteAddress = 0x80, Continuous = 0x80, DetectOpen = 0x10, Reject50Hertz = 0x01;
    private const int ColdJunctionRange = 0x80, ThermocoupleRange = 0x40, OverOrUnderVoltage = 0x02, Open = 0x01;

    private readonly ISpiDevice spi;
    private readonly int control0, control1;

    // Byte n + 1 of the reply is register n.
    private readonly byte[] send = new byte[17], receive = new byte[17];
    private readonly byte[] command = new byte[3], ignored = new byte[3];
    private bool configured, converting;
    private int configuredAtMs;

    public Max31856(ISpiDevice spi, ThermocoupleType type, bool mainsIs50Hertz)
    {
        this.spi = spi;
        control0 = Continuous | DetectOpen | (mainsIs50Hertz ? Reject50Hertz : 0);
        control1 = (int)type;
    }

    public override SensorFault Read(int nowMs)
    {
        if (!configured)
        {
            Configure(nowMs);
        }

        byte[] reply = receive;
        spi.Transfer(send, reply);
        if (reply[1] != control0 || reply[2] != control1)
        {
            Configure(nowMs);
            return Reply.Diagnose(reply, 1);
        }

        if (!converting && nowMs - configuredAtMs < StartUpMs)
        {
            return SensorFault.NotReady;
        }

        converting = true;
        float celsius = ((reply[13] << 24 | reply[14] << 16 | reply[15] << 8) >> 13) * (1f / 128);
        Value = celsius;
        int status = reply[16] & (ColdJunctionRange | ThermocoupleRange | OverOrUnderVoltage | Open);

        // Every type's range starts below 300 °C and ends above it.
        return status == 0 ? SensorFault.None
            : (status & Open) != 0 ? SensorFault.OpenCircuit
            : (status & OverOrUnderVoltage) != 0 ? SensorFault.InputVoltage
            : (status & ColdJunctionRange) != 0 ? SensorFault.Compensation
            : celsius < 300 ? SensorFault.UnderRange : SensorFault.OverRange;
    }

    // The filter may change only while conversions are stopped, so: stop, set up, start.
    private void Configure(int nowMs)
    {
        configured = converting = false;
        WriteControl(0);
        WriteControl(control0 & ~Continuous);
        WriteControl(control0);
        configuredAtMs = nowMs;
        configured = true;
    }

    private void WriteControl(int value)
    {
        command[0] = WriteAddress;
        command[1] = (byte)value;
        command[2] = (byte)control1;
        spi.Transfer(command, ignored);
    }
}
