namespace Dwell.Drivers.Outputs;

/// <summary>How an output may be switched on and off. A change counts from the next demand.</summary>
/// <param name="cycleMs">The time from one pulse to the next, where the minimum times allow.</param>
/// <param name="minOnMs">The shortest pulse.</param>
/// <param name="minOffMs">The shortest gap.</param>
/// <param name="deadTimeMs">The start of each pulse that delivers nothing, while a pump spins up. Pulses grow by it.</param>
public sealed class PulseTiming(int cycleMs, int minOnMs, int minOffMs, int deadTimeMs)
{
    public int CycleMs = cycleMs, MinOnMs = minOnMs, MinOffMs = minOffMs, DeadTimeMs = deadTimeMs;
}
