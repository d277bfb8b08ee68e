using Dwell.Drivers;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Io;

/// <summary>Lends one input's latest reading to another, as the temperature of a pH probe or cold junction.</summary>
internal sealed class CompensationLink(Reading source) : Sensor
{
    public override SensorFault Read(int nowMs)
    {
        Value = source.Value;
        return source.Valid ? SensorFault.None : source.Fault == Fault.None ? SensorFault.NotReady : SensorFault.Compensation;
    }
}
