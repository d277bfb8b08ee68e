using Dwell.Runtime.Io;

namespace Dwell.Boards.Esp32;

/// <summary>The ESP32-S3 on a DevKitC-1, with quad or octal memory.</summary>
internal sealed class S3Pins : Esp32Pins
{
    public const int PinCount = 49;

    public S3Pins()
        : base([17, 18], [47, 48, 46])
    {
        SpiBuses = [new(1, [11, 13, 12]), new(2, [40, 41, 39])];
        I2cBuses = [new(1, [8, 9])];
        DefaultChipSelectPins = [10, 14, 21, 42];
        DefaultAdcPins = [1, 2];
        DefaultOutputPins = [4, 5, 6, 7];
        DefaultRelayPin = 15;
        DefaultHeartbeatPin = 16;
        DefaultInterlockPin = 38;

        // The factory calibration is out of managed code's reach, so this is the nominal range at 12 dB.
        AdcMillivolts = [0, 3100];
        AdcMaxMillivolts = 2900;
    }

    // 4 to 7 have an ADC too, but start-up drives them low, which would short a source.
    public override int AdcChannelOf(int pin) => pin is 1 or 2 or (>= 8 and <= 10) ? pin - 1 : -1;

    protected override PinKind KindOfUnreserved(int pin) =>
        pin is (>= 22 and <= 25) or >= PinCount ? PinKind.Absent
        : pin is 0 or 3 or 45 ? PinKind.Strapping
        : PinKind.Free;

    protected override bool ServesMemory(int pin) => pin is >= 26 and <= 37;

    protected override bool ServesDebugger(int pin) => pin is 19 or 20 or 43 or 44;
}
