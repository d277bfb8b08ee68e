using System;

namespace Dwell.Drivers.Buses;

/// <summary>A hardware PWM pin. It runs at zero duty when opened, and is set to zero duty before it is released.</summary>
public interface IPwmOutput : IDisposable
{
    /// <summary>How many equal steps of duty the hardware really resolves at its frequency, at most 16,384.</summary>
    int Steps { get; }

    /// <summary>Sets the duty to <paramref name="steps"/> / <see cref="Steps"/>.</summary>
    void Write(int steps);
}
