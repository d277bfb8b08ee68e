namespace Dwell.Plants.Benchmarks;

/// <summary>A change to the plant or to the firmware, made before the first sample at or after its time.</summary>
public sealed class ScenarioEvent
{
    /// <summary>The time of a plant parameter that is set before the plant starts.</summary>
    public const double BeforeStart = -1;

    public readonly double TimeSeconds;
    public readonly bool ChangesPlant;

    /// <summary>The plant's parameter, or the firmware's NAME VALUE pairs.</summary>
    public readonly string Text;

    public readonly double Value;

    internal ScenarioEvent(double timeSeconds, string pairs)
    {
        TimeSeconds = timeSeconds;
        Text = pairs;
    }

    internal ScenarioEvent(double timeSeconds, string name, double value)
        : this(timeSeconds, name)
    {
        ChangesPlant = true;
        Value = value;
    }
}
