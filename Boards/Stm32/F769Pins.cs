using Dwell.Runtime.Io;

namespace Dwell.Boards.Stm32;

/// <summary>The Arduino headers of the STM32F769I Discovery. A pin's number is 16 × its port + its bit.</summary>
internal sealed class F769Pins : BoardDescription
{
    public const int StoreBus = 1;

    /// <summary>D5. Of the two ports, only COM5 has its driver enable on a header.</summary>
    public const int ModbusEnable = PC + 8;

    private const int PA = 0, PB = 16, PC = 32, PD = 48, PF = 80, PH = 112, PJ = 144;
    private const int D0 = PC + 7, D1 = PC + 6, D2 = PJ + 1, D3 = PF + 6, D4 = PJ + 0, D6 = PF + 7, D7 = PJ + 3, D8 = PJ + 4;
    private const int D9 = PH + 6, D10 = PA + 11, D11 = PB + 15, D12 = PB + 14, D13 = PA + 12, D14 = PB + 9, D15 = PB + 8;
    private const int A0 = PA + 6, A1 = PA + 4, A2 = PC + 2, A3 = PF + 10, A4 = PF + 8, A5 = PF + 9;
    private const int ModbusTransmit = PC + 12, ModbusReceive = PD + 2;

    public F769Pins()
    {
        SpiBuses = [new(2, [D11, D12, D13])];
        I2cBuses = [new(StoreBus, [D14, D15])];
        MaxDevicesPerSpiBus = 5;
        MaxPwmOutputs = 2;

        // From 1 kHz up, a timer has only 100 steps.
        MinPwmHertz = 200;
        MaxPwmHertz = 999;
        DefaultChipSelectPins = [D9, D6, A5, A4];
        DefaultAdcPins = [A0, A1, A2];
        DefaultOutputPins = [D10, D2, D4, D3];

        // Unlike most of the header, these two have no pull-up while nanoCLR starts.
        DefaultRelayPin = D7;
        DefaultHeartbeatPin = D8;
        DefaultInterlockPin = A3;
    }

    /// <summary>The pin's place in the firmware's table of ADC channels, or -1.</summary>
    public static int AdcChannelOf(int pin) => pin == A0 ? 0 : pin == A1 ? 1 : pin == A2 ? 2 : pin == A3 ? 3 : pin == A4 ? 4 : -1;

    public override PinKind KindOf(int pin) =>
        ReservedFor(pin) != "" ? PinKind.Reserved
        : pin is D2 or D3 or D4 or D6 or D7 or D8 or D9 or D10 or D11 or D12 or D13 or A5 || HasAdc(pin) ? PinKind.Free
        : PinKind.Absent;

    public override string ReservedFor(int pin) =>
        pin is D0 or D1 ? "the console"
        : pin is ModbusTransmit or ModbusReceive or ModbusEnable ? "Modbus"
        : pin is D14 or D15 ? "the settings memory"
        : "";

    public override bool HasAdc(int pin) => AdcChannelOf(pin) >= 0;

    // The headers' other PWM pins are on timers that the library cannot reach.
    public override int PwmTimerOf(int pin) => pin == D10 ? 1 : pin == A0 ? 3 : -1;
}
