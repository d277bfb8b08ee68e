using Dwell.Runtime.Parameters;
using Dwell.Runtime.Terminal;

namespace Dwell.Runtime;

/// <summary>
/// A part of the firmware that takes settings, commands or background time. Every method runs on the service
/// thread. <see cref="Apply"/> holds <see cref="Firmware.Gate"/>; elsewhere, lock it briefly to touch a loop.
/// </summary>
public abstract class Feature
{
    /// <summary>This feature's console commands, one a line: "NAME ARGUMENTS: what it does".</summary>
    public virtual string Commands => "";

    /// <summary>Adds to a change what its values imply, before any feature judges it.</summary>
    public virtual void Extend(Change change)
    {
    }

    /// <summary>Judges a change as a whole and prepares for it, altering nothing. Another feature may still refuse.</summary>
    public virtual Refusal? Check(Change change) => null;

    /// <summary>Takes up a change whose values are now in force. It must be quick, and cannot refuse.</summary>
    public virtual void Apply(Change change)
    {
    }

    /// <summary>Carries out one of <see cref="Commands"/>. The console ends the reply with "ok" or "err".</summary>
    public virtual Refusal? Run(Request request) => null;

    /// <summary>True for a request that changes nothing, or only stops something.</summary>
    public virtual bool AllowedWhenLocked(Request request) => false;

    /// <summary>Does one short piece of background work. Under hil it is called after each sample until it returns false.</summary>
    /// <returns>True when more is waiting.</returns>
    public virtual bool Work() => false;
}
