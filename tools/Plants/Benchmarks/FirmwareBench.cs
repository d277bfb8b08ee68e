using System;
using Dwell.Runtime;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Text;

namespace Dwell.Plants.Benchmarks;

/// <summary>The firmware in this process, in bench mode, given the plant's readings as they are.</summary>
public class FirmwareBench : IBench
{
    private Plant? _plant;
    private float[] _readings = new float[0];

    public FirmwareBench()
        : this(new Firmware())
    {
    }

    public FirmwareBench(Firmware firmware)
    {
        Firmware = firmware;
        firmware.Hil.Switch(true);
    }

    public Firmware Firmware { get; }

    public double PeriodSeconds => Firmware.Loops[0].PeriodMs / 1000.0;

    public float Output => Firmware.Loops[0].Output;

    public string? Fault
    {
        get
        {
            foreach (Loop loop in Firmware.Loops)
            {
                if (loop.Fault != Runtime.Supervision.Fault.None)
                {
                    return Faults.Name(loop.Fault);
                }
            }

            return null;
        }
    }

    public float Setpoint(int number) => Firmware.Loops[number - 1].Values[LoopParameters.Sp];

    public void LoadPreset(string name)
    {
        var change = new Change(Firmware.Settings);
        Require(Presets.Load(name, Firmware.Settings, change) ?? Firmware.Submit(change));
    }

    public void Apply(string pairs)
    {
        var change = new Change(Firmware.Settings);
        Require(change.SetPairs(Words.Split(pairs, ' '), 0) ?? Firmware.Submit(change));
    }

    public virtual void Attach(Plant plant)
    {
        plant.Start(PeriodSeconds);
        _plant = plant;
        _readings = new float[plant.InputCount];
    }

    public virtual void Advance()
    {
        Plant plant = _plant ?? throw new InvalidOperationException("no plant is attached");
        for (int i = 0; i < _readings.Length; i++)
        {
            _readings[i] = plant.Read(i);
        }

        Firmware.Hil.Step(_readings);
        Firmware.Hil.Settle();
        plant.Advance(Output);
    }

    private static void Require(Refusal? refusal)
    {
        if (refusal != null)
        {
            throw new ArgumentException(refusal.Message);
        }
    }
}
