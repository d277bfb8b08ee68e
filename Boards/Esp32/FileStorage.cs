using System;
using System.IO;
using Dwell.Runtime.Storage;

namespace Dwell.Boards.Esp32;

/// <summary>One littlefs file a slot. Only closing a file commits it; a flush does not.</summary>
internal sealed class FileStorage : IStorage
{
    private FileStream? _writing;

    public int Read(int slot, int offset, byte[] page)
    {
        if (!File.Exists(PathOf(slot)))
        {
            return 0;
        }

        using FileStream file = Open(slot, FileMode.Open, FileAccess.Read);
        int count = (int)file.Length - offset;
        if (count <= 0)
        {
            return 0;
        }

        file.Position = offset;
        return file.Read(page, 0, count < page.Length ? count : page.Length);
    }

    public void BeginWrite(int slot) => _writing = Open(slot, FileMode.Create, FileAccess.Write);

    public void Write(byte[] page) => _writing!.Write(page, 0, page.Length);

    public void EndWrite()
    {
        FileStream? file = _writing;
        _writing = null;

        // Dispose would hide a failure to commit.
        file?.Close();
    }

    private static FileStream Open(int slot, FileMode mode, FileAccess access)
    {
        var file = new FileStream(PathOf(slot), mode, access);

        // The library's Dispose does not do this, and a hundred closed files that await their finalisers would fill the heap.
#pragma warning disable CA1816
        GC.SuppressFinalize(file);
#pragma warning restore CA1816
        return file;
    }

    private static string PathOf(int slot) => @"I:\dwell" + slot.ToString();
}
