using System;
using Dwell.Plants;
using Dwell.Runtime;
using Dwell.Runtime.Modbus;
using Dwell.Runtime.Storage;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;

namespace Dwell.Nano;

/// <summary>The store, a profile through a power cut, and Modbus. Both runtimes must print the same lines.</summary>
internal sealed class FieldSession : IStorage
{
    private readonly Printer _print;
    private readonly byte[] _memory = new byte[StorageLayout.TotalSize];
    private readonly Link _terminal;
    private readonly Link _bus;
    private Firmware _firmware = null!;
    private CommandConsole _console = null!;
    private ModbusServer _modbus = null!;
    private int _next;
    private long _clockMs = int.MaxValue - 10_000L;

    private FieldSession(Printer print)
    {
        _print = print;
        _terminal = new Link(print, true);
        _bus = new Link(print, false);
    }

    public static void Run(Printer print) => new FieldSession(print).Play();

    public int Read(int slot, int offset, byte[] page)
    {
        Array.Copy(_memory, StorageLayout.Offset(slot) + offset, page, 0, page.Length);
        return page.Length;
    }

    public void BeginWrite(int slot) => _next = StorageLayout.Offset(slot);

    public void Write(byte[] page)
    {
        Array.Copy(page, 0, _memory, _next, page.Length);
        _next += page.Length;
        _bus.Write(page, 0, page.Length);
    }

    public void EndWrite() => _print("= written");

    private void Play()
    {
        PowerUp();
        Type("set sp 9.8999 loop2.sp 14 loop3.sp -0.05 loop4.sp 1.2345e-9 store.interval 10 prog1.power resume prog1.holdback 90"
            + "\nsegment 1 1 80.3 rate 170 soak 20.5\nsegment 1 2 30 ramp 7.7\nget store.unsaved\nsave\nsave");
        PowerUp();
        Type("get sp\nget loop2.sp\nget loop3.sp\nget loop4.sp\nprofile show 1\nprofile run 1");
        Tick(35);
        PowerUp();
        Tick(45);
        Type("status");

        var random = new NoiseSource(3);
        Send([1, 3, 0, 0, 0, 2]);
        Send([1, 4, 0x79, 0x18, 0, 125]);
        Send([1, 3, 0x03, 0xE8, 0, 125]);
        Send([1, 16, 0x03, 0xEA, 0, 2, 4, 0xBD, 0xCC, 0xCC, 0xCD]);
        Send([1, 16, 0x03, 0xEA, 0, 2, 4, 0x7F, 0xC0, 0, 0]);
        Send([1, 16, 0x03, 0xEA, 0, 2, 4, 0xFF, 0x80, 0, 0]);
        for (int i = 0; i < 200; i++)
        {
            int value = (int)(65536 * random.Uniform());
            Send([1, 6, 0x79, (byte)(0x18 + i % 50), (byte)(i % 3 == 0 ? 0 : value >> 8), (byte)value]);
            Send([1, 3, 0x03, 0xEA, 0, 2]);
        }

        Type("modbus");
    }

    private void PowerUp()
    {
        _firmware = new Firmware();
        Store.Attach(_firmware, this);
        _modbus = new ModbusServer(_firmware, _bus);
        _console = new CommandConsole(_firmware, _terminal, false);
    }

    private void Tick(int seconds)
    {
        for (int i = 0; i < seconds; i++)
        {
            _firmware.Inputs[0].Valid = true;
            _firmware.Inputs[0].Value = 20 + 0.1f * i;
            _firmware.Inputs[0].TimeMs = _firmware.UptimeMs;
            _firmware.Tick(_clockMs += 1000);
            Type("get sp");
        }
    }

    private void Type(string lines)
    {
        var bytes = new byte[lines.Length + 1];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(i < lines.Length ? lines[i] : '\n');
        }

        _terminal.Give(bytes);
        while (_console.Poll() | _firmware.Work())
        {
        }
    }

    /// <summary>Sends a byte of junk, then the request and its CRC in two pieces.</summary>
    private void Send(byte[] request)
    {
        int crc = 0xFFFF;
        for (int bit = 0; bit < 8 * request.Length; bit++)
        {
            crc = (crc >> 1) ^ (0xA001 * ((crc ^ (request[bit / 8] >> (bit % 8))) & 1));
        }

        for (int piece = 0; piece < 3; piece++)
        {
            _bus.Give(piece == 0 ? [0x55] : piece == 1 ? request : [(byte)crc, (byte)(crc >> 8)]);
            while (_modbus.Poll(_clockMs += 10))
            {
            }
        }
    }

    private sealed class Link(Printer print, bool isText) : ISerialLink
    {
        private byte[] _bytes = new byte[0];
        private int _taken;

        public void Give(byte[] bytes)
        {
            _bytes = bytes;
            _taken = 0;
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            count = count < _bytes.Length - _taken ? count : _bytes.Length - _taken;
            for (int i = 0; i < count; i++)
            {
                buffer[offset + i] = _bytes[_taken++];
            }

            return count;
        }

        public void Write(byte[] buffer, int offset, int count)
        {
            string line = isText ? Words.FromAscii(buffer, offset, count - 1) : "";
            for (int i = 0; i < count && !isText; i++)
            {
                line += buffer[offset + i].ToString("X2");
            }

            print("= " + line);
        }
    }
}
