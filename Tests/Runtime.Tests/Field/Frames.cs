namespace Dwell.Runtime.Tests.Field;

/// <summary>The client's side of Modbus RTU.</summary>
internal static class Frames
{
    public static byte[] Sealed(params byte[] body)
    {
        int crc = 0xFFFF;
        foreach (byte value in body)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (0xA001 * (crc & 1));
            }
        }

        return [.. body, (byte)crc, (byte)(crc >> 8)];
    }

    public static byte[] Read(int first, int count, byte function = 3, byte unit = 1) => Sealed([unit, function, .. Word(first), .. Word(count)]);

    public static byte[] WriteOne(int register, int value, byte unit = 1) => Read(register, value, 6, unit);

    public static byte[] WriteBytes(int first, byte[] data, byte unit = 1) =>
        Sealed([unit, 16, .. Word(first), .. Word(data.Length / 2), (byte)data.Length, .. data]);

    public static byte[] WriteFloats(int first, params float[] values) => WriteBytes(first, Bytes(values));

    public static byte[] Bytes(params float[] values) => [.. values.SelectMany(value => BitConverter.GetBytes(value).Reverse())];

    public static byte[] Refused(byte function, byte code) => Sealed(1, (byte)(function | 0x80), code);

    public static float[] Floats(byte[] reply) => [.. Data(reply).Chunk(4).Select(bytes => BitConverter.ToSingle([.. bytes.Reverse()]))];

    public static int[] Integers(byte[] reply) => [.. Data(reply).Chunk(2).Select(bytes => (int)(short)(bytes[0] << 8 | bytes[1]))];

    private static byte[] Data(byte[] reply)
    {
        Assert.Equal(Sealed(reply[..^2]), reply);
        Assert.Equal(reply.Length - 5, reply[2]);
        return reply[3..^2];
    }

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];
}
