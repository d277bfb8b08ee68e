namespace Dwell.Runtime.Io;

/// <summary>
/// The firmware's sensors and actuators. This base has none. Except for <see cref="Shutdown"/>, its methods are
/// called with <see cref="Firmware.Gate"/> held, and times are the firmware's uptime, which never wraps.
/// </summary>
public class ProcessIo : Feature
{
    /// <summary>True while an interlock input is fitted and forbids running. <see cref="Poll"/> keeps it current.</summary>
    public bool InterlockOpen;

    /// <summary>Every tick, before the loops: collects finished conversions into the readings.</summary>
    public virtual void Poll(long nowMs, Reading[] inputs)
    {
    }

    /// <summary>Sets a loop's demand. Unless it is renewed, it falls to 0 after <paramref name="validMs"/>.</summary>
    /// <param name="loop">From 0.</param>
    /// <param name="percent">From 0 to 100. A 0 for a loop that is off, or under hil, acts at once, whatever the minimum on time.</param>
    /// <param name="validMs">How long the demand holds.</param>
    public virtual void Drive(int loop, float percent, int validMs)
    {
    }

    public virtual void SetRelay(bool closed)
    {
    }

    /// <summary>Every tick, after the loops: moves the modulators on, and pulses the heartbeat if the firmware is healthy.</summary>
    public virtual void Actuate(long nowMs, bool healthy)
    {
    }

    /// <summary>Switches every output off and opens the relay. Any thread may call it, and it never throws.</summary>
    public virtual void Shutdown()
    {
    }
}
