namespace Dwell.Plants.Benchmarks;

/// <summary>The runs of the pH tank: four setpoints of 20 minutes each. The paper prints plots and no figures.</summary>
public static class PhScenarios
{
    /// <summary>The paper's four runs.</summary>
    public const string PaperRuns = "ph-acetic ph-noise ph-sine ph-sine-noise";

    /// <summary>Other chemistries, and a tank that answers late.</summary>
    public const string OtherRuns = "ph-strong ph-ammonia ph-carbonate ph-lag";

    internal const string Names = PaperRuns + " " + OtherRuns;

    private const double StageSeconds = 1200, Noise = 0.1, Swing = 0.1;

    internal static Scenario? Find(string name) => name switch
    {
        "ph-acetic" => Paper(""),
        "ph-noise" => Paper(", with noise").WithPlant("noise", Noise),
        "ph-sine" => Paper(", varying feed").WithPlant("flow.swing", Swing),
        "ph-sine-noise" => Paper(", varying feed and noise").WithPlant("flow.swing", Swing).WithPlant("noise", Noise),
        "ph-strong" => Other(name, "Caustic soda into hydrochloric acid", "sp 2 tank.ka 1000", ["7", "11", "3", "7"]),
        "ph-ammonia" => Other(name, "Hydrochloric acid into ammonia", "sp 9.5 tank.doses acid", ["7", "3", "5", "7"]),
        "ph-carbonate" => Other(
            name,
            "Hydrochloric acid into caustic water with carbonate",
            "sp 11 tank.doses acid tank.feed 0.2 tank.ka 1000 titration.carbonate 0.1",
            ["8.3", "6.5", "9.5", "7"]),
        "ph-lag" => Other("ph-acetic", "Acetic acid, probe lag 20 s, mixing delay 30 s", "titration.lag 20 titration.delay 30", ["7", "11", "9", "7"])
            .WithPlant("probe.lag", 20).WithPlant("mixing.delay", 30),
        _ => null,
    };

    private static Scenario Paper(string difference) =>
        Steps("ph-acetic", "Caustic soda into acetic acid" + difference, "", ["7", "11", "9", "7"])
            .Offer(new Variant("gmv", ""))
            .Offer(new Variant("titration", "law titration"))
            .Offer(new Variant("pid-tuned", "law pid"));

    private static Scenario Other(string plant, string title, string settings, string[] setpoints) =>
        Steps(plant, title, settings, setpoints).Offer(new Variant("titration", "law titration"));

    private static Scenario Steps(string plant, string title, string settings, string[] setpoints)
    {
        var scenario = new Scenario(plant, "ph-acetic", setpoints.Length * StageSeconds)
        {
            Title = title,
            Settings = settings,
            Start = "sp " + setpoints[0] + " mode auto",
            Band = 0.2,
            ScoreSeconds = StageSeconds,
            IaeInMinutes = true,
        };
        for (int stage = 1; stage < setpoints.Length; stage++)
        {
            scenario.At(stage * StageSeconds, "sp " + setpoints[stage]);
        }

        return scenario;
    }
}
