using Dwell.Runtime.Io;

namespace Dwell.Runtime.Tests.Field;

/// <summary>A heater on loop 1: 10 K per percent above 20 °C, behind a lag of 200 s. It outlasts the board's power.</summary>
internal sealed class Kiln : ProcessIo
{
    public double Temperature { get; set; } = 20;

    /// <summary>What the sensor shows in place of the temperature.</summary>
    public float? Override { get; set; }

    public float Demand { get; private set; }

    public bool RelayClosed { get; private set; }

    public void Advance(double seconds) => Temperature += (20 + 10 * Demand - Temperature) * (1 - Math.Exp(-seconds / 200));

    public override void Poll(long nowMs, Reading[] inputs)
    {
        foreach (Reading input in inputs)
        {
            (input.Value, input.Valid, input.TimeMs) = (Override ?? (float)Temperature, true, nowMs);
        }
    }

    public override void Drive(int loop, float percent, int validMs) => Demand = loop == 0 ? percent : Demand;

    public override void SetRelay(bool closed) => RelayClosed = closed;

    public override void Shutdown() => (Demand, RelayClosed) = (0, false);
}
