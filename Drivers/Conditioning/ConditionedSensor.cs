using System;

namespace Dwell.Drivers.Conditioning;

/// <summary>
/// Makes any sensor fit to control from: fault screening, then calibration, spike rejection and a low-pass filter.
/// An open circuit is reported at once. Over any other fault the last good value stands for the grace time, so a flag
/// that comes and goes between good readings is counted but not reported. It never throws.
/// </summary>
public sealed class ConditionedSensor : Sensor
{
    /// <summary>The calibration: value = gain × reading + offset.</summary>
    public float Gain = 1, Offset;

    public int GraceMs;
    public bool WaivesUnderRange;
    public SpikeRejector? Spikes;
    public LowPassFilter? Filter;

    /// <summary>What <see cref="Read"/> last returned.</summary>
    public SensorFault Fault = SensorFault.NotReady;

    /// <summary>The last good reading before calibration and filtering.</summary>
    public float Raw;

    /// <summary>How many readings have been faulty, reported or not. It stops at a million.</summary>
    public int FaultyReadings;

    /// <summary>When <see cref="Sensor.Value"/> was taken. It stands still while a fault is bridged.</summary>
    public int GoodAtMs;

    private readonly Sensor source;
    private bool pollThrew;

    public ConditionedSensor(Sensor source)
    {
        this.source = source;
        NeedsPolling = source.NeedsPolling;
    }

    public override SensorFault Read(int nowMs)
    {
        Sensor sensor = source;
        SensorFault fault;
        try
        {
            fault = pollThrew ? SensorFault.DriverError : sensor.Read(nowMs);
        }
        catch (Exception)
        {
            fault = SensorFault.DriverError;
        }

        NeedsPolling = sensor.NeedsPolling;
        if (fault != SensorFault.None && (fault != SensorFault.UnderRange || !WaivesUnderRange))
        {
            return Screen(fault, nowMs);
        }

        float value = sensor.Value;
        Raw = value;
        value = value * Gain + Offset;
        if (Fault != SensorFault.None)
        {
            Spikes?.Reset(value);
            Filter?.Reset(value);
            Fault = SensorFault.None;
        }
        else
        {
            if (Spikes != null)
            {
                value = Spikes.Step(value, nowMs - GoodAtMs);
            }

            if (Filter != null)
            {
                value = Filter.Step(value, nowMs - GoodAtMs);
            }
        }

        GoodAtMs = nowMs;
        Value = value;
        return SensorFault.None;
    }

    public override void Poll(int nowMs)
    {
        try
        {
            source.Poll(nowMs);
            NeedsPolling = source.NeedsPolling;
        }
        catch (Exception)
        {
            // An exception is costly, so polling rests until the next reading has reported it.
            pollThrew = true;
            NeedsPolling = false;
        }
    }

    private SensorFault Screen(SensorFault fault, int nowMs)
    {
        pollThrew = false;
        if (fault != SensorFault.NotReady && FaultyReadings < 1000000)
        {
            FaultyReadings++;
        }

        bool bridged = Fault == SensorFault.None && fault != SensorFault.OpenCircuit && nowMs - GoodAtMs < GraceMs;
        return bridged ? SensorFault.None : Fault = fault;
    }
}
