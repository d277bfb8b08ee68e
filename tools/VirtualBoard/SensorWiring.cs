using System;
using Dwell.Runtime.Io;
using Dwell.Runtime.Parameters;
using Dwell.VirtualBoard.Chips;
using In = Dwell.Runtime.Io.InputParameters;

namespace Dwell.VirtualBoard;

/// <summary>Fits whichever converter the settings name at a pin or address, and joins input N to the plant's sensor N.</summary>
internal sealed class SensorWiring
{
    public readonly Circuit Circuit;
    public readonly double[] Ambient = new double[Settings.InputCount];

    private readonly Probe[] _probes = new Probe[Settings.InputCount];

    public SensorWiring(Circuit circuit, Settings settings)
    {
        Circuit = circuit;
        for (int i = 0; i < _probes.Length; i++)
        {
            Ambient[i] = double.NaN;
            _probes[i] = new Probe(this, i, settings.Input(i + 1).Values);
        }
    }

    public Probe this[int index] => _probes[index];

    public SpiChip SpiChipAt(int chipSelectPin)
    {
        Probe probe = AtPin(chipSelectPin, InputType.Max31855, InputType.Max31865, Circuit.Board.DefaultChipSelectPins);
        return probe.Type switch
        {
            InputType.Max31855 => new Max31855Chip(probe),
            InputType.Max31856 => new Max31856Chip(probe),
            _ => new Max31865Chip(probe),
        };
    }

    public Probe ProbeAtAdc(int pin) => AtPin(pin, InputType.Adc, InputType.Adc, Circuit.Board.DefaultAdcPins);

    /// <summary>Null when nothing is on that terminal.</summary>
    public Probe? ProbeAtAds1115(int address, int channel)
    {
        foreach (Probe probe in _probes)
        {
            if (probe.Type == InputType.Ads1115 && probe.Values[In.Address] == address && probe.Values[In.Channel] == channel)
            {
                return probe;
            }
        }

        return null;
    }

    private Probe AtPin(int pin, InputType first, InputType last, int[] defaults)
    {
        for (int i = 0; i < _probes.Length; i++)
        {
            Probe probe = _probes[i];
            if (probe.Type >= first && probe.Type <= last && (probe.Values[In.Pin] >= 0 ? probe.Values[In.Pin] == pin : i < defaults.Length && defaults[i] == pin))
            {
                return probe;
            }
        }

        throw new InvalidOperationException("no input is wired to pin " + pin.ToString());
    }
}
