using System;

namespace Dwell.VirtualBoard.Chips;

/// <summary>The MAX31855. It takes a thermocouple for a straight line: reading = cold junction + voltage / slope.</summary>
internal sealed class Max31855Chip(Probe probe) : SpiChip(probe, 0)
{
    private const int AnyFault = 0x10000, Open = 1, ToGround = 2;

    // In the order B, E, J, K, N, R, S, T. There is no chip for type B.
    private readonly double[] _microvoltsPerDegree = [double.NaN, 76.373, 57.953, 41.276, 36.256, 10.506, 9.587, 52.18];
    private int _frame;

    public override void Transfer(SpanByte send, SpanByte receive)
    {
        // Data sheet: 70 ms typical, 100 ms at most.
        if (ConversionIsDue(70))
        {
            double reading = Probe.RoomCelsius + 1000 * Probe.ThermocoupleMillivolts(Probe.RoomCelsius) / _microvoltsPerDegree[Probe.Letter];
            int flags = Probe.Has(InjectedFaults.OpenSensor) ? AnyFault | Open : Probe.Has(InjectedFaults.GroundedSensor) ? AnyFault | ToGround : 0;
            _frame = ((flags & Open) != 0 ? 0x1FFF : Quantise(reading * 4, 14)) << 18 | (Quantise(Probe.RoomCelsius * 16, 12) & 0xFFF) << 4 | flags;
        }

        for (int i = 0; i < receive.Length; i++)
        {
            receive[i] = (byte)(i < 4 ? _frame >> (24 - 8 * i) : 0);
        }
    }
}
