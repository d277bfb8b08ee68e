using System.Collections;

namespace Dwell.Plants.Benchmarks;

/// <summary>One experiment: a plant, the firmware's settings, what happens when, and how it is scored.</summary>
/// <param name="plantName">One of <see cref="PlantCatalog.Names"/>.</param>
/// <param name="preset">The preset that the firmware starts from.</param>
/// <param name="seconds">The length of the run.</param>
public sealed class Scenario(string plantName, string preset, double seconds)
{
    public string Title = "";
    public string PlantName = plantName;
    public string Preset = preset;
    public double Seconds = seconds;

    /// <summary>NAME VALUE pairs applied after the preset and before the run.</summary>
    public string Settings = "";

    /// <summary>NAME VALUE pairs applied at time 0.</summary>
    public string Start = "mode auto";

    /// <summary>True to hold the plant's rest output in manual for a few samples before time 0; false to start from off.</summary>
    public bool StartsAtRest = true;

    /// <summary>The loop that is scored. Loop N is scored on the plant's input N.</summary>
    public int ScoredLoop = 1;

    /// <summary>The value has settled once it stays this near the setpoint.</summary>
    public double Band = 1;

    /// <summary>Settling and overshoot are taken up to this time; 0 for the whole run.</summary>
    public double ScoreSeconds;

    /// <summary>True to integrate the error over minutes, as some papers do.</summary>
    public bool IaeInMinutes;

    /// <summary>The load of a second run that is scored against the first, percent; 0 for no such run.</summary>
    public double LoadPercent;

    /// <summary>When that load comes. At 0 the second run holds its first setpoint, and is scored against that.</summary>
    public double LoadSeconds;

    private readonly ArrayList _events = new();
    private readonly ArrayList _variants = new();

    public int EventCount => _events.Count;

    public int VariantCount => _variants.Count;

    /// <summary>Events are in order of time, and those of one time in the order given.</summary>
    public ScenarioEvent EventAt(int index) => (ScenarioEvent)_events[index]!;

    public Variant VariantAt(int index) => (Variant)_variants[index]!;

    /// <summary>Sets one of the plant's parameters before it starts.</summary>
    public Scenario WithPlant(string name, double value) => Add(new ScenarioEvent(ScenarioEvent.BeforeStart, name, value));

    /// <summary>Changes one of the plant's parameters during the run.</summary>
    public Scenario At(double timeSeconds, string name, double value) => Add(new ScenarioEvent(timeSeconds, name, value));

    /// <summary>Applies NAME VALUE pairs to the firmware during the run.</summary>
    public Scenario At(double timeSeconds, string pairs) => Add(new ScenarioEvent(timeSeconds, pairs));

    /// <summary>Offers a named way to control this plant. The first is the default.</summary>
    public Scenario Offer(Variant variant)
    {
        _variants.Add(variant);
        return this;
    }

    /// <summary>The variant of this name, or else the law of this name with the preset's settings.</summary>
    public Variant FindVariant(string name)
    {
        foreach (Variant variant in _variants)
        {
            if (variant.Name == name)
            {
                return variant;
            }
        }

        return new Variant(name, "law " + name);
    }

    /// <summary>A new plant with this scenario's parameters, not yet started.</summary>
    public Plant CreatePlant()
    {
        Plant plant = PlantCatalog.Create(PlantName);
        for (int i = 0; i < EventCount && EventAt(i).TimeSeconds < 0; i++)
        {
            plant.Parameters.Set(EventAt(i).Text, EventAt(i).Value);
        }

        return plant;
    }

    private Scenario Add(ScenarioEvent added)
    {
        int place = EventCount;
        while (place > 0 && EventAt(place - 1).TimeSeconds > added.TimeSeconds)
        {
            place--;
        }

        _events.Insert(place, added);
        return this;
    }
}
