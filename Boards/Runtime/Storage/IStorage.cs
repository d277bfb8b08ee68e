namespace Dwell.Runtime.Storage;

/// <summary>
/// Memory that outlasts a power cut, as the slots of <see cref="StorageLayout"/>. Writing one slot must never harm
/// another; the slot being written may be left in any state. Only the service thread calls it, without the
/// firmware's gate. A failure is an exception, whose message the user sees.
/// </summary>
public interface IStorage
{
    /// <summary>Reads one page of a slot, from an offset that is a whole number of pages.</summary>
    /// <returns>How many bytes there were: fewer than a page where the slot's file ends, and 0 when it has none.</returns>
    int Read(int slot, int offset, byte[] page);

    /// <summary>Starts a slot's contents again from its first byte. What it held may stay behind the new pages.</summary>
    void BeginWrite(int slot);

    /// <summary>Adds one whole page.</summary>
    void Write(byte[] page);

    /// <summary>Returns once the pages are safe from a power cut. It is also called after a failed write.</summary>
    void EndWrite();
}
