namespace Dwell.Runtime.Storage;

/// <summary>The CRC-32 of zlib and Ethernet, four bits at a time. The checksum is the complement of the last state.</summary>
internal static class Crc32
{
    public const uint Start = 0xFFFFFFFF;

    private static readonly uint[] Table = MakeTable();

    /// <summary>Takes in the four bytes of a word, lowest first.</summary>
    public static uint Add(uint state, int word)
    {
        uint[] table = Table;
        state ^= (uint)word;
        for (int i = 0; i < 8; i++)
        {
            state = (state >> 4) ^ table[(int)(state & 15)];
        }

        return state;
    }

    private static uint[] MakeTable()
    {
        var table = new uint[16];
        for (int i = 0; i < table.Length; i++)
        {
            uint entry = (uint)i;
            for (int bit = 0; bit < 4; bit++)
            {
                entry = (entry & 1) == 0 ? entry >> 1 : (entry >> 1) ^ 0xEDB88320;
            }

            table[i] = entry;
        }

        return table;
    }
}
