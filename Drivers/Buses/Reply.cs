namespace Dwell.Drivers.Buses;

internal static class Reply
{
    /// <summary>Names what is wrong with a reply that the chip cannot have given, looking at it from byte <paramref name="first"/> on.</summary>
    public static SensorFault Diagnose(byte[] reply, int first)
    {
        int any = 0, all = 0xFF;
        for (int i = first; i < reply.Length; i++)
        {
            any |= reply[i];
            all &= reply[i];
        }

        return any == 0 ? SensorFault.BusLow : all == 0xFF ? SensorFault.BusHigh : SensorFault.BadReply;
    }
}
