using System;

namespace Dwell.VirtualBoard.Chips;

/// <summary>The ADS1115 in single-shot mode, with an oscillator at the slow end of its 10 % tolerance.</summary>
internal sealed class Ads1115Chip(SensorWiring wiring, int address) : I2cChip
{
    private const int Result = 0, Config = 1, StartOrIdle = 0x8000;

    private readonly int[] _registers = [0, 0x8583, 0x8000, 0x7FFF];
    private readonly int[] _samplesPerSecond = [8, 16, 32, 64, 128, 250, 475, 860];
    private readonly double[] _fullScaleVolts = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];
    private readonly int[] _lastCodes = new int[8];
    private long _doneMs;

    public override void Transfer(SpanByte send, SpanByte receive)
    {
        long nowMs = wiring.Circuit.ClockMs;
        if ((_registers[Config] & StartOrIdle) == 0 && nowMs >= _doneMs)
        {
            Convert();
        }

        int pointer = send[0] & 3;
        if (send.Length == 3 && pointer != Result)
        {
            int value = send[1] << 8 | send[2];

            // Writing the top bit starts a conversion, during which it reads 0.
            _registers[pointer] = pointer == Config ? value ^ StartOrIdle : value;
            _doneMs = pointer == Config ? nowMs + 1100 / _samplesPerSecond[value >> 5 & 7] + 1 : _doneMs;
        }

        for (int i = 0; i < receive.Length; i++)
        {
            receive[i] = (byte)(_registers[pointer] >> (i % 2 == 0 ? 8 : 0));
        }
    }

    private void Convert()
    {
        int channel = _registers[Config] >> 12 & 7;
        if (wiring.ProbeAtAds1115(address, channel) is { } probe && !probe.Has(InjectedFaults.FrozenSensor))
        {
            _lastCodes[channel] = SpiChip.Quantise(32768 * probe.Volts() / _fullScaleVolts[_registers[Config] >> 9 & 7], 16);
        }

        _registers[Result] = _lastCodes[channel];
        _registers[Config] |= StartOrIdle;
    }
}
