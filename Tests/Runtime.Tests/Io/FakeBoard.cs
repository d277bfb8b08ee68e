using Dwell.Drivers.Buses;
using Dwell.Runtime.Io;

namespace Dwell.Runtime.Tests.Io;

/// <summary>A board with an ESP32's kinds of pin and limits. It records what is open, and notes any misuse.</summary>
internal sealed class FakeBoard : BoardDescription, IPeripherals
{
    public const int Heater = 25, Relay = 4, Heartbeat = 13, Interlock = 33, ChipSelect = 5, AdcPin = 36;

    public readonly Dictionary<int, FakeSpiChip> Chips = [];
    public readonly FakeAds1115 Ads1115 = new();
    public readonly double[] Levels = new double[256];
    public readonly int[] Edges = new int[256];
    public readonly HashSet<int> Opened = [], FailToOpen = [], FailToWrite = [];
    public readonly List<string> Misuses = [];
    public int Opens;

    private readonly Dictionary<int, (int Bus, int Mode)> _spi = [];

    public FakeBoard()
    {
        SpiBuses = [new(1, [18, 19, 23]), new(2, [40, 41, 42])];
        I2cBuses = [new(1, [21, 22])];
        (MaxDevicesPerSpiBus, SpiModeIsPerBus, MaxPwmOutputs, MinPwmHertz, MaxPwmHertz) = (3, true, 2, 200, 999);
        (AdcMinMillivolts, AdcMaxMillivolts) = (150, 2450);
        DefaultChipSelectPins = [ChipSelect, 15, 2, 0];
        DefaultAdcPins = [AdcPin, 39];
        DefaultOutputPins = [Heater, 26, 27, 14];
        (DefaultRelayPin, DefaultHeartbeatPin, DefaultInterlockPin) = (Relay, Heartbeat, Interlock);
    }

    public BoardDescription Board => this;

    public FakeSpiChip Chip(int pin = ChipSelect) => Chips.TryGetValue(pin, out var chip) ? chip : Chips[pin] = new FakeSpiChip();

    public override PinKind KindOf(int pin) => pin switch
    {
        0 or 2 or 5 or 12 or 15 => PinKind.Strapping,
        >= 6 and <= 11 => PinKind.Reserved,
        >= 34 and <= 39 => PinKind.InputOnly,
        > 42 => PinKind.Absent,
        _ => PinKind.Free,
    };

    public override string ReservedFor(int pin) => "the flash";

    public override bool HasAdc(int pin) => pin is >= 32 and <= 39;

    public override int PwmTimerOf(int pin) => pin is 25 or 26 ? 0 : pin is 27 or 14 ? 1 : -1;

    public ISpiDevice OpenSpi(int bus, int chipSelectPin, int mode)
    {
        if (_spi.Any(other => Opened.Contains(other.Key) && other.Value.Bus == bus && other.Value.Mode != mode))
        {
            Misuses.Add($"two modes on bus {bus}");
        }

        Handle handle = Open(chipSelectPin);
        _spi[chipSelectPin] = (bus, mode);
        Chip(chipSelectPin).Mode = mode;
        return handle;
    }

    public II2cDevice OpenI2c(int bus, int address) => Open(address);

    public IDigitalOutput OpenOutput(int pin) => Open(pin);

    public IDigitalInput OpenInput(int pin) => Open(pin);

    public IAdcChannel OpenAdc(int pin) => Open(pin);

    public IPwmOutput OpenPwm(int pin, int frequencyHertz) => Open(pin);

    private Handle Open(int pin)
    {
        if (FailToOpen.Contains(pin))
        {
            throw new InvalidOperationException();
        }

        if (!Opened.Add(pin))
        {
            Misuses.Add($"{pin} opened twice");
        }

        Opens++;
        return new Handle(this, pin);
    }

    /// <summary>Any device. A pin's level is 0 or 1, a duty, or volts.</summary>
    private sealed class Handle(FakeBoard board, int pin) : ISpiDevice, II2cDevice, IDigitalOutput, IDigitalInput, IAdcChannel, IPwmOutput
    {
        private bool _disposed;

        public int Steps => 1000;

        private FakeBoard Live
        {
            get
            {
                if (_disposed)
                {
                    board.Misuses.Add($"{pin} used after it was disposed");
                }

                return board;
            }
        }

        public void Transfer(byte[] send, byte[] receive) => Live.Chip(pin).Transfer(send, receive);

        public I2cStatus Write(byte[] send) => Live.Ads1115.Write(send);

        public I2cStatus WriteRead(byte[] send, byte[] receive) => Live.Ads1115.Read(send[0], receive);

        public void Write(bool high) => Write(high ? Steps : 0);

        public void Write(int steps)
        {
            double level = Live.FailToWrite.Contains(pin) ? throw new InvalidOperationException() : (double)steps / Steps;
            board.Edges[pin] += level > board.Levels[pin] ? 1 : 0;
            board.Levels[pin] = level;
        }

        bool IDigitalInput.Read() => Live.Levels[pin] > 0;

        int IAdcChannel.Read() => Math.Clamp((int)Math.Round(Live.Levels[pin] / 3.3 * 4096), 0, 4095);

        public void Dispose()
        {
            Live.Opened.Remove(pin);
            board._spi.Remove(pin);
            _disposed = true;
        }
    }
}
