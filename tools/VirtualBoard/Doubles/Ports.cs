using Dwell.Runtime;
using Dwell.VirtualBoard;
using nanoFramework.Hardware.Esp32;

namespace System.IO.Ports;

internal enum Parity
{
    None,
}

internal enum StopBits
{
    One = 1,
}

internal enum SerialMode
{
    Normal,
    RS485,
}

internal sealed class SerialPort(string portName)
{
    private readonly Microcontroller _chip = Microcontroller.Current;
    private ISerialLink? _wire;
    private bool _driverEnabled;
    private byte[] _received = new byte[0];
    private int _first;
    private int _end;

    public int BaudRate { get; set; }

    public Parity Parity { get; set; }

    public StopBits StopBits { get; set; }

    public SerialMode Mode { get; set; }

    public int ReadBufferSize { get; set; } = 256;

    public int BytesToRead
    {
        get
        {
            if (_chip.Circuit.Has(InjectedFaults.SerialError))
            {
                throw new InvalidOperationException();
            }

            if (_first == _end && _wire != null)
            {
                _first = 0;
                _end = _wire.Read(_received, 0, _received.Length);
            }

            return _end - _first;
        }
    }

    public void Open()
    {
        bool console = portName == (_chip.IsEsp32 ? "COM2" : "COM6");
        if (!console && portName != (_chip.IsEsp32 ? "COM3" : "COM5"))
        {
            throw new ArgumentException("no such port");
        }

        DeviceFunction transmit = console ? DeviceFunction.COM2_TX : DeviceFunction.COM3_TX;
        for (int i = 0; _chip.IsEsp32 && i < (console ? 2 : 3); i++)
        {
            _chip.Reserve(_chip.PinOf(transmit + i));
        }

        _wire = console ? _chip.ConsoleWire : _chip.ModbusWire;
        _driverEnabled = console || (Mode == SerialMode.RS485 && (_chip.IsEsp32 || _chip.Uart5EnableIsRouted));
        _received = new byte[ReadBufferSize];
    }

    /// <summary>The real port would wait for ever for bytes that have not come.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        Array.Copy(_received, _first, buffer, offset, count <= _end - _first ? count : throw new InvalidOperationException());
        _first += count;
        return count;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        if (_driverEnabled)
        {
            _wire?.Write(buffer, offset, count);
        }
    }
}
