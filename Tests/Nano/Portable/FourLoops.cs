using System;
using Dwell.Drivers.Buses;
using Dwell.Runtime;
using Dwell.Runtime.Io;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Text;

namespace Dwell.Nano;

/// <summary>
/// Four PID loops, each with a MAX31855 and an SSR, and all due at every tick. The bus returns a reading that
/// wanders about 400 °C, and stands in for the native calls, whose cost is the board's.
/// </summary>
internal sealed class FourLoops : BoardDescription, IPeripherals, ISpiDevice, IDigitalOutput
{
    public readonly Firmware Firmware = new();

    private readonly int _periodMs;
    private int _clockMs;
    private byte _lowByte;

    // No plant answers the outputs, so they reach 0 % at times.
    private bool _allDriven;

    public FourLoops(int periodMs)
    {
        _periodMs = periodMs;
        SpiBuses = [new BusDescription(1, [1, 2, 3])];
        MaxDevicesPerSpiBus = 4;
        DefaultChipSelectPins = [4, 5, 6, 7];
        DefaultOutputPins = [8, 9, 10, 11];
        DefaultRelayPin = 12;
        DefaultHeartbeatPin = 13;
        Firmware.Add(new BoardIo(Firmware, this));
        for (int number = 1; number <= Settings.LoopCount; number++)
        {
            string loop = " loop" + number.ToString() + ".";
            string period = NumberText.ToText(periodMs / 1000f);
            var change = new Change(Firmware.Settings);
            string pairs = "in" + number.ToString() + ".type max31855 in" + number.ToString() + ".interval " + period
                + loop + "out.type ssr" + loop + "period " + period + loop + "sp 402"
                + loop + "out.bias 40" + loop + "pid.kp 5" + loop + "pid.td 2" + loop + "mode auto";
            if ((change.SetPairs(Words.Split(pairs, ' '), 0) ?? Firmware.Submit(change)) is { } refusal)
            {
                throw new ArgumentException(refusal.Message);
            }
        }
    }

    public BoardDescription Board => this;

    public bool AllRunning
    {
        get
        {
            bool running = _allDriven;
            foreach (Loop loop in Firmware.Loops)
            {
                running &= loop.Mode == LoopMode.Auto && loop.Samples >= _clockMs / _periodMs - 1;
            }

            return running;
        }
    }

    /// <summary>Moves the clock and the temperature on.</summary>
    /// <returns>The time for the next tick.</returns>
    public int Next()
    {
        bool driven = true;
        foreach (Loop loop in Firmware.Loops)
        {
            driven &= loop.Output > 0;
        }

        _allDriven |= driven;
        int phase = _clockMs / _periodMs % 32;
        _lowByte = (byte)(4 * (phase < 16 ? phase : 32 - phase));
        return _clockMs += _periodMs;
    }

    public override PinKind KindOf(int pin) => PinKind.Free;

    public override string ReservedFor(int pin) => "";

    public override bool HasAdc(int pin) => false;

    public override int PwmTimerOf(int pin) => -1;

    public ISpiDevice OpenSpi(int bus, int chipSelectPin, int mode) => this;

    public IDigitalOutput OpenOutput(int pin) => this;

    public II2cDevice OpenI2c(int bus, int address) => throw new NotSupportedException();

    public IDigitalInput OpenInput(int pin) => throw new NotSupportedException();

    public IAdcChannel OpenAdc(int pin) => throw new NotSupportedException();

    public IPwmOutput OpenPwm(int pin, int frequencyHertz) => throw new NotSupportedException();

    /// <summary>0x1900 is 400 °C in the high half of a frame, and a cold junction of 25 °C in the low half.</summary>
    public void Transfer(byte[] send, byte[] receive)
    {
        receive[0] = receive[2] = 0x19;
        receive[1] = _lowByte;
    }

    public void Write(bool high)
    {
    }

    public void Dispose()
    {
    }
}
