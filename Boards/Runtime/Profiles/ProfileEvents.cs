using Dwell.Runtime.Events;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Profiles;

internal enum ProfileEvent
{
    Begun,
    Paused,
    Continued,
    Resumed,
    Skipped,

    /// <summary>This and the next two are in the order of <see cref="ProfileState"/>.</summary>
    Completed,
    Stopped,
    Tripped,
    PowerCut,
    PowerCutUnsaved,
}

/// <summary>A profile's entries in the event log.</summary>
internal static class ProfileEvents
{
    public static void Add(EventLog log, Loop loop, ProfileEvent what) =>
        log.Add(EventKind.Profile, loop.Block.Number, (int)what | ((int)loop.Values[ProfileParameters.Running] << 8), loop.Values[ProfileParameters.Segment]);

    public static string Describe(int detail, float segment) => "prog" + (detail >> 8).ToString() + " segment " + NumberText.ToText(segment) + " " + Words.Choice(
        "begun|paused|continued|resumed, ramping from the reading|skipped|completed the program|stopped on request|ended by the trip"
        + "|cut by a power failure; the loop is off|cut by a power failure, and not saved as it ran; the loop is off",
        detail & 0xFF);
}
