namespace Dwell.Drivers;

/// <summary>
/// A source of readings. No method waits for a conversion or allocates. Times are milliseconds from any origin and
/// may wrap; only their differences are used.
/// </summary>
public abstract class Sensor
{
    /// <summary>
    /// The latest reading, in the sensor's own unit, when <see cref="Read"/> returned no fault.
    /// After <see cref="SensorFault.UnderRange"/> it is the bottom of the range.
    /// </summary>
    public float Value;

    /// <summary>True while the sensor has work for <see cref="Poll"/>.</summary>
    public bool NeedsPolling;

    /// <summary>Takes a reading into <see cref="Value"/>, or says why there is none.</summary>
    public abstract SensorFault Read(int nowMs);

    /// <summary>Does a short piece of the work between readings. Call it every 10 ms or so while it is needed.</summary>
    public virtual void Poll(int nowMs)
    {
    }
}
