using System;

namespace Dwell.Runtime.Io;

internal static class Devices
{
    /// <summary>Disposes of a device, if there is one. It never throws.</summary>
    public static void Release(IDisposable? device)
    {
        try
        {
            device?.Dispose();
        }
        catch (Exception)
        {
            // The others must still be released, and opening this one again will name the failure.
        }
    }
}
