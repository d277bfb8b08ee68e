using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Tests;

/// <summary>A MAX31855 that gives the frame it is told to.</summary>
internal sealed class FrameChip(uint frame) : ISpiDevice
{
    public uint Frame = frame;

    public static uint Encode(int quarters, int coldSixteenths, int flags = 0) =>
        (uint)(quarters << 18 | (flags != 0 ? 1 << 16 : 0) | (coldSixteenths & 0xFFF) << 4 | flags);

    public void Transfer(byte[] send, byte[] receive) => System.Buffers.Binary.BinaryPrimitives.WriteUInt32BigEndian(receive, Frame);

    public void Dispose() { }
}

/// <summary>The register file of a MAX31856 or MAX31865.</summary>
internal sealed class RegisterChip : ISpiDevice
{
    public readonly byte[] Registers = new byte[16];
    public readonly List<int> WritesToRegisterZero = [];
    public byte? StuckAt;
    public Action<byte[]> AfterWrite = _ => { };

    public void Transfer(byte[] send, byte[] receive)
    {
        Assert.Equal(send.Length, receive.Length);
        if (StuckAt is byte level)
        {
            Array.Fill(receive, level);
        }
        else if (send[0] >= 0x80)
        {
            send.AsSpan(1).CopyTo(Registers.AsSpan(send[0] - 0x80));
            WritesToRegisterZero.Add(Registers[0]);
            AfterWrite(Registers);
        }
        else
        {
            Registers.AsSpan(send[0], send.Length - 1).CopyTo(receive.AsSpan(1));
        }
    }

    public void Dispose() { }
}

internal sealed class FakeSensor(float value = 0) : Sensor
{
    public float Next = value;
    public SensorFault Fault;
    public bool Throws;

    public override SensorFault Read(int nowMs)
    {
        Value = Next;
        return Throws ? throw new InvalidOperationException() : Fault;
    }

    public override void Poll(int nowMs) => Read(nowMs);
}

internal sealed class FakePin(int steps = 1) : IDigitalOutput, IPwmOutput
{
    public int Level;

    public int Steps => steps;

    public void Write(bool high) => Level = high ? 1 : 0;

    public void Write(int level)
    {
        Assert.InRange(level, 0, steps);
        Level = level;
    }

    public void Dispose() { }
}
