namespace Dwell.Plants.Benchmarks;

/// <summary>
/// The firmware joined to a plant: in this process, behind emulated chips, or on a serial port.
/// Loop 1 drives the plant. A refused preset or setting throws an <see cref="System.ArgumentException"/> with the cause.
/// </summary>
public interface IBench
{
    /// <summary>The period of loop 1.</summary>
    double PeriodSeconds { get; }

    /// <summary>Loop 1's demand over the last step, percent.</summary>
    float Output { get; }

    /// <summary>The cause of the first loop's trip that is latched, or null.</summary>
    string? Fault { get; }

    /// <param name="number">The loop, from 1.</param>
    float Setpoint(int number);

    void LoadPreset(string name);

    /// <summary>Applies NAME VALUE pairs together, as the console's set does.</summary>
    void Apply(string pairs);

    /// <summary>Starts the plant, at whatever step suits the bench. The loops carry on as they are.</summary>
    void Attach(Plant plant);

    /// <summary>Lets one period of loop 1 pass: the firmware reads the plant, and the plant moves under its output.</summary>
    void Advance();
}
