using Dwell.Runtime.Storage;

namespace Dwell.Runtime.Tests.Field;

/// <summary>Storage in memory, whose power can fail at any byte of a write.</summary>
internal sealed class MemoryStorage : IStorage
{
    private int _slot;
    private int _next;

    /// <summary>What a slot holds once a write to it has begun.</summary>
    public enum Medium
    {
        /// <summary>The old bytes stay until they are overwritten.</summary>
        Fram,

        /// <summary>A cut spoils the rest of the page being written.</summary>
        Eeprom,

        /// <summary>The slot is emptied first.</summary>
        File,
    }

    public Medium Kind { get; init; }

    public List<byte>[] Slots { get; } = [[], [], [], []];

    public long BytesUntilCut { get; set; } = long.MaxValue;

    public long BytesWritten { get; private set; }

    public int[] Writes { get; } = new int[StorageLayout.SlotCount];

    /// <summary>Runs before every read and write.</summary>
    public Action? OnAccess { get; set; }

    public MemoryStorage Copy()
    {
        var copy = new MemoryStorage { Kind = Kind };
        for (int slot = 0; slot < Slots.Length; slot++)
        {
            copy.Slots[slot].AddRange(Slots[slot]);
        }

        return copy;
    }

    public int Read(int slot, int offset, byte[] page)
    {
        OnAccess?.Invoke();
        int count = Math.Clamp(Slots[slot].Count - offset, 0, page.Length);
        Slots[slot].CopyTo(Math.Min(offset, Slots[slot].Count), page, 0, count);
        return count;
    }

    public void BeginWrite(int slot)
    {
        (_slot, _next) = (slot, 0);
        Writes[slot]++;
        if (Kind == Medium.File)
        {
            Slots[slot].Clear();
        }
    }

    public void Write(byte[] page)
    {
        OnAccess?.Invoke();
        int whole = (int)Math.Min(page.Length, BytesUntilCut);
        BytesUntilCut -= whole;
        BytesWritten += whole;
        for (int i = 0; i < (Kind == Medium.Eeprom ? page.Length : whole); i++, _next++)
        {
            if (_next == Slots[_slot].Count)
            {
                Slots[_slot].Add(0);
            }

            Slots[_slot][_next] = i < whole ? page[i] : (byte)(page[i] ^ 0x5A);
        }

        if (whole < page.Length)
        {
            throw new IOException("the power failed");
        }
    }

    public void EndWrite()
    {
    }
}
