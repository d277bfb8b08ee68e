using Dwell.Runtime.Io;

namespace Dwell.Boards.Esp32;

/// <summary>The classic ESP32 on a DevKitC. No default uses 16 or 17, which some modules need for their memory.</summary>
internal sealed class ClassicPins : Esp32Pins
{
    public const int PinCount = 40;

    private readonly bool _hasPsram;

    public ClassicPins(bool hasPsram)
        : base([4, 35], [13, 34, 2])
    {
        _hasPsram = hasPsram;
        SpiBuses = [new(1, [23, 19, 18]), new(2, [21, 39, 22])];
        I2cBuses = [new(1, [21, 22])];
        DefaultChipSelectPins = [5, 15, 14];
        DefaultAdcPins = [36, 39];
        DefaultOutputPins = [25, 26, 27];
        DefaultRelayPin = 33;
        DefaultHeartbeatPin = 32;

        // Espressif's curve for ADC1 at 12 dB with the nominal reference of 1100 mV, at every 256th count.
        AdcMillivolts = [142, 348, 554, 761, 967, 1173, 1379, 1586, 1792, 1998, 2204, 2411, 2592, 2758, 2900, 3023, 3134];
        AdcMinMillivolts = 150;
        AdcMaxMillivolts = 3100;
    }

    public override int AdcChannelOf(int pin) => pin is 36 or 39 ? pin - 36 : -1;

    // 14 is no strapping pin, but it too is pulled high during boot.
    protected override PinKind KindOfUnreserved(int pin) =>
        pin is 20 or 24 or (>= 28 and <= 31) or 37 or 38 or >= PinCount ? PinKind.Absent
        : pin >= 34 ? PinKind.InputOnly
        : pin is 0 or 5 or 12 or 14 or 15 ? PinKind.Strapping
        : PinKind.Free;

    protected override bool ServesMemory(int pin) => pin is >= 6 and <= 11 || (_hasPsram && pin is 16 or 17);

    protected override bool ServesDebugger(int pin) => pin is 1 or 3;
}
