using System;
using Dwell.Runtime;
using nanoFramework.Hardware.Esp32;

namespace Dwell.VirtualBoard;

public enum BoardModel
{
    Esp32,
    Esp32S3,
    Stm32,
}

/// <summary>The state that nanoCLR keeps behind the device libraries: who has which pin, and what is routed where.</summary>
internal sealed class Microcontroller(BoardModel model, Circuit circuit, Flash flash)
{
    public readonly BoardModel Model = model;
    public readonly Circuit Circuit = circuit;
    public readonly Flash Flash = flash;

    /// <summary>By bus: how many devices are open, the first one's mode, and three pins.</summary>
    public readonly int[] SpiDevices = new int[3], SpiModes = new int[3], SpiPins = new int[9];

    public ISerialLink? ConsoleWire;
    public ISerialLink? ModbusWire;
    public bool Uart5EnableIsRouted;

    [ThreadStatic]
    private static Microcontroller? _current;

    private readonly bool[] _busy = new bool[Circuit.PinCount];

    // Both hold one more than the pin or timer, so that 0 is none.
    private readonly byte[] _routes = new byte[5 * 16 * 4];
    private readonly byte[] _timers = new byte[Circuit.PinCount];

    /// <summary>The one that this thread is running: the libraries' entry points are static.</summary>
    public static Microcontroller Current
    {
        get => _current ?? throw new InvalidOperationException("no virtual board is running");
        set => _current = value;
    }

    public bool IsEsp32 => Model != BoardModel.Stm32;

    public void RequireFree(int pin)
    {
        if (_busy[pin])
        {
            throw new InvalidOperationException("pin " + pin.ToString() + " is in use");
        }
    }

    public void Reserve(int pin)
    {
        RequireFree(pin);
        _busy[pin] = true;
    }

    public void Free(int pin) => _busy[pin] = _busy[pin] ? false : throw new InvalidOperationException("pin " + pin.ToString() + " is not open");

    public void Route(int pin, DeviceFunction function) => _routes[Place(function)] = (byte)(pin + 1);

    public bool IsRouted(int pin, DeviceFunction function) => _routes[Place(function)] == pin + 1;

    public int PinOf(DeviceFunction function) =>
        _routes[Place(function)] > 0 ? _routes[Place(function)] - 1 : throw new InvalidOperationException("no pin is routed");

    public void AttachTimer(int pin, int timer) => _timers[pin] = (byte)(timer + 1);

    /// <summary>Takes a pin off its timer, and leaves it low.</summary>
    public void Detach(int pin)
    {
        _timers[pin] = 0;
        Circuit.Drive(pin, 0);
    }

    public void DriveTimer(int timer, double duty)
    {
        for (int pin = 0; pin < _timers.Length; pin++)
        {
            if (_timers[pin] == timer + 1)
            {
                Circuit.Drive(pin, duty);
            }
        }
    }

    private static int Place(DeviceFunction function) => (((int)function >> 16) * 16 + ((int)function >> 8 & 0xFF)) * 4 + ((int)function & 0xFF);
}
