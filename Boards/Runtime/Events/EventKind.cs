using Dwell.Runtime.Io.Calibration;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Profiles;
using Dwell.Runtime.Storage;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Text;
using Dwell.Runtime.Tuning;

namespace Dwell.Runtime.Events;

public enum EventKind
{
    PowerUp,
    ModeChanged,
    Tripped,
    Acknowledged,
    AlarmChanged,
    Hil,
    Lock,
    Store,
    Profile,
    Autotune,
    Calibration,
}

/// <summary>Puts events into words, away from the control path.</summary>
internal static class EventText
{
    public static string Describe(EventKind kind, int detail, float value) => kind switch
    {
        EventKind.PowerUp => "power-up",
        EventKind.ModeChanged => "mode " + Words.Choice(LoopParameters.ModeNames, detail),
        EventKind.Tripped => "trip " + Faults.Name((Fault)detail) + " at pv " + NumberText.ToText(value) + ": " + Faults.Explain((Fault)detail),
        EventKind.Acknowledged => "ack " + Faults.Name((Fault)detail),
        EventKind.AlarmChanged => "alarm " + Words.Choice(Alarms.Names, detail) + " at pv " + NumberText.ToText(value),
        EventKind.Hil => detail == 0 ? "hil off" : "hil on",
        EventKind.Lock => Words.Choice("unlocked|locked|wrong PIN", detail),
        EventKind.Store => StoreParameters.DescribeEvent(detail, value),
        EventKind.Profile => ProfileEvents.Describe(detail, value),
        EventKind.Autotune => AutotuneParameters.DescribeEvent((AutotuneState)detail, value),
        EventKind.Calibration => Calibrator.Describe(detail, value),
        _ => "event " + ((int)kind).ToString(),
    };
}
