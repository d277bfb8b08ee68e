using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Temperature;

/// <summary>
/// The MAX31865 converter with a Pt100 or Pt1000, in °C. It converts continuously. Some broken leads leave a plausible
/// reading, so every two seconds the chip's own wiring test runs, straight after a reading.
/// </summary>
public sealed class Max31865 : Sensor
{
    public const int SpiMode = 1;

    // 10.5 ms for the bias to settle and 62.5 ms for the first conversion; the wiring test takes about 1 ms.
    private const int StartUpMs = 100, WiringTestMs = 2, WiringTestEveryMs = 2000;
    private const int WriteAddress = 0x80, Bias = 0x80, Continuous = 0x40, ThreeWire = 0x10, TestWiring = 0x04;
    private const int ClearFaults = 0x02, Reject50Hertz = 0x01;
    private const int BrokenLead = 0x38, OverOrUnderVoltage = 0x04, FullScale = 0x7FFF;

    private readonly ISpiDevice spi;
    private readonly int configuration;
    private readonly double ratioPerCount, leadRatio;

    // Byte n + 1 of the reply is register n.
    private readonly byte[] send = new byte[9], receive = new byte[9];
    private readonly byte[] command = { WriteAddress, 0 }, ignored = new byte[2];
    private bool configured, converting;
    private int markMs;

    /// <param name="spi">The chip.</param>
    /// <param name="nominalOhms">The resistance at 0 °C: 100 or 1000.</param>
    /// <param name="referenceOhms">The board's reference resistor.</param>
    /// <param name="wires">2, 3 or 4, as the board's jumpers are set.</param>
    /// <param name="leadOhms">Both leads of a two-wire sensor together. Three and four wires cancel their own.</param>
    /// <param name="mainsIs50Hertz">Which hum to reject: 50 or 60 Hz.</param>
    public Max31865(ISpiDevice spi, float nominalOhms, float referenceOhms, int wires, float leadOhms, bool mainsIs50Hertz)
    {
        this.spi = spi;
        configuration = Bias | Continuous | (wires == 3 ? ThreeWire : 0) | (mainsIs50Hertz ? Reject50Hertz : 0);
        ratioPerCount = referenceOhms / (32768.0 * nominalOhms);
        leadRatio = wires == 2 ? (double)leadOhms / nominalOhms : 0;
    }

    public override SensorFault Read(int nowMs)
    {
        if (!configured)
        {
            Configure(nowMs);
        }

        if (NeedsPolling)
        {
            ResumeConverting();
        }

        byte[] reply = receive;
        spi.Transfer(send, reply);
        if (reply[1] != configuration)
        {
            Configure(nowMs);
            return Reply.Diagnose(reply, 1);
        }

        if (!converting && nowMs - markMs < StartUpMs)
        {
            return SensorFault.NotReady;
        }

        converting = true;
        int status = reply[8];
        if (status != 0)
        {
            // The flags latch.
            Write(configuration | ClearFaults);
        }

        // A broken lead is tested for again at once, so that it does not seem to heal between tests.
        bool broken = (status & BrokenLead) != 0;
        if (broken || nowMs - markMs >= WiringTestEveryMs)
        {
            Write(configuration & ~Continuous | TestWiring);
            markMs = nowMs;
            NeedsPolling = true;
        }

        int code = reply[2] << 7 | reply[3] >> 1;
        if (broken || code == FullScale)
        {
            return SensorFault.OpenCircuit;
        }

        // Below -200 °C is a short far more often than it is cold, and a short must never read as "cold, so heat".
        double ratio = code * ratioPerCount - leadRatio;
        if ((status & OverOrUnderVoltage) != 0 || ratio < PlatinumRtd.MinRatio || ratio > PlatinumRtd.MaxRatio)
        {
            return (status & OverOrUnderVoltage) != 0 ? SensorFault.InputVoltage
                : ratio < 1 ? SensorFault.ShortCircuit : SensorFault.OverRange;
        }

        Value = (float)PlatinumRtd.Celsius(ratio);
        return SensorFault.None;
    }

    public override void Poll(int nowMs)
    {
        if (NeedsPolling && nowMs - markMs >= WiringTestMs)
        {
            ResumeConverting();
        }
    }

    private void ResumeConverting()
    {
        NeedsPolling = false;
        Write(configuration);
    }

    // The filter may change only while conversions are stopped, so: stop, set up, start.
    private void Configure(int nowMs)
    {
        configured = converting = false;
        Write(0);
        Write(configuration & ~Continuous | ClearFaults);
        Write(configuration);
        markMs = nowMs;
        configured = true;
    }

    private void Write(int value)
    {
        command[1] = (byte)value;
        spi.Transfer(command, ignored);
    }
}
