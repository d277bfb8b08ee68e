namespace Dwell.Drivers.Analog;

/// <summary>A flow meter, pyrometer, gauge or other instrument whose signal is a straight line of its process value.</summary>
public sealed class Transmitter : DerivedSensor
{
    private readonly SignalRange range;
    private readonly float signalPerVolt, valueAtBottom, valuePerSignal;

    /// <param name="voltmeter">Reads volts.</param>
    /// <param name="range">The kind of signal.</param>
    /// <param name="signalPerVolt">1000 / shunt ohms for a current; the divider's ratio for a voltage.</param>
    /// <param name="valueAtBottom">The process value at the bottom of the range.</param>
    /// <param name="valueAtTop">The process value at its top.</param>
    public Transmitter(Sensor voltmeter, SignalRange range, float signalPerVolt, float valueAtBottom, float valueAtTop)
        : base(voltmeter)
    {
        this.range = range;
        this.signalPerVolt = signalPerVolt;
        this.valueAtBottom = valueAtBottom;
        valuePerSignal = (valueAtTop - valueAtBottom) / (range.Top - range.Bottom);
    }

    public override SensorFault Read(int nowMs)
    {
        SensorFault fault = Source.Read(nowMs);
        if (fault is not (SensorFault.None or SensorFault.UnderRange))
        {
            return fault;
        }

        SignalRange limits = range;
        float signal = Source.Value * signalPerVolt;
        if (signal <= limits.BrokenBelow || signal >= limits.BrokenAbove)
        {
            return SensorFault.OpenCircuit;
        }

        Value = valueAtBottom + (signal - limits.Bottom) * valuePerSignal;
        return signal >= limits.OverAbove ? SensorFault.OverRange : fault;
    }
}
