using System.Globalization;
using Dwell.Plants;
using Dwell.Plants.Benchmarks;

namespace Dwell.Runtime.Tests.Adaptive;

/// <summary>A preset on a plant, driven through the console, with a record of the last stretch that was run.</summary>
internal sealed class LoopOnPlant
{
    private LoopOnPlant(string preset, string settings)
    {
        Rig.Ok("hil on", "preset " + preset);
        Set(settings);
    }

    public Rig Rig { get; } = new();

    public Plant Plant { get; private set; } = null!;

    public List<double> Values { get; } = [];

    public List<float> Outputs { get; } = [];

    public Func<float, float>? Sensor { get; set; }

    public Func<float, float>? Actuator { get; set; }

    public string Fault => Rig.Get("fault");

    public static LoopOnPlant Bath(string settings = "", string figures = "", string plant = "rca-spm") =>
        new LoopOnPlant("rca-spm", settings).Refill(plant, figures);

    /// <summary>A tank that has rested in manual for a few samples.</summary>
    public static LoopOnPlant Tank(string settings, string figures = "", string plant = "ph-acetic")
    {
        LoopOnPlant tank = new LoopOnPlant("ph-acetic", settings).Refill(plant, figures);
        return tank.Set(FormattableString.Invariant($"mode manual manual {(float)tank.Plant.RestOutput}")).Run(90);
    }

    public LoopOnPlant Refill(string plant, string figures = "")
    {
        Plant = PlantCatalog.Create(plant);
        Change(figures).Plant.Start(Rig.Number("period"));
        return this;
    }

    public LoopOnPlant Set(string pairs)
    {
        Rig.Ok(pairs == "" ? [] : ["set " + pairs]);
        return this;
    }

    /// <summary>Changes figures of the plant, given as NAME VALUE pairs.</summary>
    public LoopOnPlant Change(string figures)
    {
        foreach (string[] pair in figures.Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(2))
        {
            Plant.Parameters.Set(pair[0], double.Parse(pair[1], CultureInfo.InvariantCulture));
        }

        return this;
    }

    public LoopOnPlant Run(double seconds)
    {
        Values.Clear();
        Outputs.Clear();
        Rig.Run(Plant, seconds, Sensor, output =>
        {
            Values.Add(Plant.Value);
            Outputs.Add(output);
            return Actuator?.Invoke(output) ?? output;
        });
        return this;
    }

    public double SettlingSeconds(double setpoint, double band) =>
        (Values.FindLastIndex(value => Math.Abs(value - setpoint) > band) + 1) * Rig.Number("period");

    /// <summary>These parameters as NAME VALUE pairs, ready to be set elsewhere.</summary>
    public string Pairs(string names) => string.Join(' ', names.Split(' ').Select(name => $"{name} {Rig.Get(name)}"));
}
