namespace Dwell.Runtime.Modbus;

/// <summary>The CRC of Modbus RTU: polynomial 0xA001 from 0xFFFF, sent low byte first. Over a whole frame it is 0.</summary>
internal static class Crc16
{
    public const int Start = 0xFFFF;

    private const int Polynomial = 0xA001;

    public static int Of(byte[] bytes, int start, int count)
    {
        int crc = Start;
        for (int i = start; i < start + count; i++)
        {
            crc ^= bytes[i];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ Polynomial;
            }
        }

        return crc;
    }

    /// <summary>The state before a byte, from the state after it. The top bit tells whether the polynomial went in.</summary>
    public static int Undo(int crc, int value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            crc = crc < 0x8000 ? crc << 1 : ((crc ^ Polynomial) << 1) | 1;
        }

        return crc ^ value;
    }
}
