using Dwell.Runtime.Parameters;

namespace Dwell.Runtime.Io;

/// <summary>The board's safety pins. Each has a switch, and its pin at the next id.</summary>
public static class WiringParameters
{
    public const int Relay = 15;
    public const int RelayPin = 16;
    public const int Heartbeat = 17;
    public const int HeartbeatPin = 18;
    public const int Interlock = 19;
    public const int InterlockPin = 20;

    public static Parameter? Describe(int id) => id switch
    {
        Relay => Parameter.Switch("relay.use", true, "Drive a safety relay; high closes it"),
        RelayPin => Pin("relay.pin", "The relay's pin"),
        Heartbeat => Parameter.Switch("heartbeat.use", true, "Give an external watchdog 10 pulses a second while the firmware is healthy"),
        HeartbeatPin => Pin("heartbeat.pin", "The heartbeat's pin"),
        Interlock => Parameter.Switch("interlock.use", false, "Loops run only while a contact holds the interlock pin low"),
        InterlockPin => Pin("interlock.pin", "The interlock's pin"),
        _ => null,
    };

    internal static Parameter Pin(string name, string help) =>
        Parameter.Whole(name, "", BoardDescription.NoPin, 255, BoardDescription.NoPin, help + "; -1 for the board's default");

    internal static int PinOr(float setting, int[] defaults, int number) =>
        setting >= 0 ? (int)setting : number <= defaults.Length ? defaults[number - 1] : BoardDescription.NoPin;

    /// <summary>The pin of <see cref="Relay"/>, <see cref="Heartbeat"/> or <see cref="Interlock"/>, or none if it is not in use.</summary>
    internal static int PinOf(float[] values, int use, BoardDescription board) =>
        values[use] == 0 ? BoardDescription.NoPin
        : values[use + 1] >= 0 ? (int)values[use + 1]
        : use == Relay ? board.DefaultRelayPin
        : use == Heartbeat ? board.DefaultHeartbeatPin
        : board.DefaultInterlockPin;

    internal static int Milliseconds(float seconds) => (int)(seconds * 1000 + 0.5f);
}
