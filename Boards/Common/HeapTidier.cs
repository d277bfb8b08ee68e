using System;
using Dwell.Runtime;
using Dwell.Runtime.Parameters;

namespace Dwell.Boards;

/// <summary>
/// A change leaves its new objects scattered among its garbage. nanoCLR compacts the heap when an array finds no room,
/// but throws when a thread or a stack frame finds none. So after each change this asks for an array, and drops it.
/// </summary>
internal sealed class HeapTidier : Feature
{
    // More than the deepest call stack, or the threads at start-up.
    private const int RoomBytes = 4096;

    private bool _due;

    public override void Apply(Change change) => _due = true;

    public override bool Work()
    {
        if (_due)
        {
            _due = false;
            MakeRoom();
        }

        return false;
    }

    /// <returns>The array, so that the compiler cannot leave it out.</returns>
    public static byte[]? MakeRoom()
    {
        try
        {
            return new byte[RoomBytes];
        }
        catch (OutOfMemoryException)
        {
            // The heap has been compacted all the same.
            return null;
        }
    }
}
