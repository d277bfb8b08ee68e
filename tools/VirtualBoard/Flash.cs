using System;
using Dwell.Runtime.Storage;

namespace Dwell.VirtualBoard;

/// <summary>What a virtual board keeps without power. Give the same one to a new board to cycle its power.</summary>
public class Flash
{
    public readonly byte[] Bytes = new byte[StorageLayout.TotalSize];

    /// <summary>The end of the last byte that has been written.</summary>
    public int Length;

    public virtual void Write(int offset, byte[] source, int count)
    {
        Array.Copy(source, 0, Bytes, offset, count);
        Length = offset + count > Length ? offset + count : Length;
    }
}
