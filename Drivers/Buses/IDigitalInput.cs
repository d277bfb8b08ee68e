using System;

namespace Dwell.Drivers.Buses;

/// <summary>A pin that is read.</summary>
public interface IDigitalInput : IDisposable
{
    /// <summary>True when the pin is high.</summary>
    bool Read();
}
