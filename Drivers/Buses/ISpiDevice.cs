using System;

namespace Dwell.Drivers.Buses;

/// <summary>One chip on an SPI bus, with its own chip select.</summary>
public interface ISpiDevice : IDisposable
{
    /// <summary>
    /// Selects the chip, clocks out <paramref name="send"/> while filling <paramref name="receive"/>, most significant
    /// bit first, and deselects it. The two are different arrays of the same length.
    /// </summary>
    void Transfer(byte[] send, byte[] receive);
}
