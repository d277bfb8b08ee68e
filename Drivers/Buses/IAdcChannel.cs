using System;

namespace Dwell.Drivers.Buses;

/// <summary>One channel of the microcontroller's own 12-bit converter.</summary>
public interface IAdcChannel : IDisposable
{
    /// <summary>Converts once and returns the raw count, 0 to 4095.</summary>
    int Read();
}
