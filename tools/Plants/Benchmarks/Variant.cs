namespace Dwell.Plants.Benchmarks;

/// <summary>A law with its settings for one scenario, and the figures that the paper prints for it. NaN marks one that it does not.</summary>
public sealed class Variant(string name, string settings)
{
    public readonly string Name = name;

    /// <summary>NAME VALUE pairs applied after the scenario's own.</summary>
    public readonly string Settings = settings;

    public double PaperSettlingSeconds = double.NaN;
    public double PaperOvershoot = double.NaN;
    public double PaperIae = double.NaN;
}
