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

        using var file = new FileStream(PathOf(slot), FileMode.Open, FileAccess.Read);
        int count = (int)file.Length - offset;
        if (count <= 0)
        {
            return 0;
        }

        file.Position = offset;
        return file.Read(page, 0, count < page.Length ? count : page.Length);
    }

    public void BeginWrite(int slot) => _writing = new FileStream(PathOf(slot), FileMode.Create, FileAccess.Write);

    public void Write(byte[] page) => _writing!.Write(page, 0, page.Length);

    public void EndWrite()
    {
        FileStream? file = _writing;
        _writing = null;
        file?.Dispose();
    }

    private static string PathOf(int slot) => @"I:\dwell" + slot.ToString();
}
