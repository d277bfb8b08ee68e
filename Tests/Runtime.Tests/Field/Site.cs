using Dwell.Runtime.Modbus;
using Dwell.Runtime.Storage;

namespace Dwell.Runtime.Tests.Field;

/// <summary>A whole board in service: firmware, store, console and Modbus port, on a kiln and in real mode.</summary>
internal sealed class Site
{
    /// <summary>A PI tuning that follows the kiln's ramps closely, and no check for a reading that never moves.</summary>
    public const string Tuning = "set pid.kp 2 pid.ti 40 pid.td 0 frozen.time 0";

    private readonly IStorage _storage;

    public Site(IStorage? storage = null, long clockMs = 0)
    {
        _storage = storage ?? new MemoryStorage();
        ClockMs = clockMs;
        PowerCycle();
    }

    public MemoryStorage Memory => (MemoryStorage)_storage;

    public Kiln Kiln { get; } = new();

    public MemoryLink Bus { get; } = new();

    public Rig Rig { get; private set; }

    public ModbusServer Modbus { get; private set; }

    public Firmware Firmware => Rig.Firmware;

    public long ClockMs { get; private set; }

    public string Events => string.Join('\n', Rig.Ask("events"));

    public string Ok(params string[] lines) => Rig.Ok(lines);

    public string Get(string name) => Rig.Get(name);

    public float Number(string name) => Rig.Number(name);

    public string[] Dump() => Rig.Ask("dump")[..^1];

    public void PowerCycle(double darkSeconds = 0)
    {
        Kiln.Shutdown();
        Kiln.Advance(darkSeconds);
        var firmware = new Firmware();
        firmware.Add(Kiln);
        Store.Attach(firmware, _storage);
        Modbus = new ModbusServer(firmware, Bus);
        Rig = new Rig(firmware);
    }

    /// <summary>Ticks once a second, beginning now.</summary>
    public void Run(int seconds)
    {
        for (int i = 0; i < seconds; i++)
        {
            Firmware.Tick(ClockMs);
            Firmware.Work();
            Kiln.Advance(1);
            ClockMs += 1000;
        }
    }

    /// <summary>Runs until a parameter has a value.</summary>
    /// <returns>The time of the sample that gave it that value, counted from the first.</returns>
    public int RunUntil(string name, string value, int mostSeconds = 5000)
    {
        int seconds = -1;
        for (; Get(name) != value; seconds++)
        {
            Assert.True(seconds < mostSeconds, $"{name} is still {Get(name)}\n{Events}");
            Run(1);
        }

        return seconds;
    }

    /// <summary>Puts bytes on the bus, leaves it silent for a while, and returns what the board sent meanwhile.</summary>
    public byte[] Send(ReadOnlySpan<byte> bytes, int silenceMs = 10)
    {
        Bus.Send(bytes);
        while (Modbus.Poll(ClockMs))
        {
        }

        ClockMs += silenceMs;
        while (Modbus.Poll(ClockMs) | Firmware.Work())
        {
        }

        return Bus.Take();
    }
}
