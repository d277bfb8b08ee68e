using System;

namespace Dwell.Drivers.Buses;

/// <summary>One address on an I2C bus. A failed transfer is a status, not an exception.</summary>
public interface II2cDevice : IDisposable
{
    I2cStatus Write(byte[] send);

    /// <summary>Writes, then reads after a repeated start. <paramref name="receive"/> means nothing unless the status is Done.</summary>
    I2cStatus WriteRead(byte[] send, byte[] receive);
}
