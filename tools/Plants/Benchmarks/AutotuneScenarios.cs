namespace Dwell.Plants.Benchmarks;

/// <summary>A run that tunes itself.</summary>
internal static class AutotuneScenarios
{
    public const string Names = "autotune";

    public static Scenario? Find(string name) => name != "autotune"
        ? null
        : new Scenario("generic", "generic", 1200)
        {
            Title = "A heated vessel with no model: autotune, then +10 K at 900 s",
            Settings = "sp 100",
            Start = "autotune.run on",
            Band = 0.2,
        }
        .WithPlant("noise", 0.01)
        .At(900, "sp 110")
        .Offer(new Variant("best", ""));
}
