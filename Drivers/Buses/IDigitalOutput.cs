using System;

namespace Dwell.Drivers.Buses;

/// <summary>A push-pull pin. High energises the load; it is low when opened, and is driven low before it is released.</summary>
public interface IDigitalOutput : IDisposable
{
    void Write(bool high);
}
