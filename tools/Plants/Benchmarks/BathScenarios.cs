namespace Dwell.Plants.Benchmarks;

/// <summary>The runs of the RCA bath. Time 0 is the start of control, which is 454 s on the paper's axis.</summary>
public static class BathScenarios
{
    /// <summary>The nine SPM baths that one tuning has to serve, the paper's first.</summary>
    public const string Cases = "rca-spm rca-low-loss rca-high-loss rca-strong rca-weak rca-slow rca-warm rca-aged rca-runaway";

    internal const string Names = Cases + " rca-wander rca-hydration rca-apm rca-hpm rca-water";

    private const double Seconds = 7546, DipSeconds = 4546, LowLoss = 2.04e-4, StrongHeat = 92.5;

    // The paper's KP 0.12, KI 0.000042 and KD 0.10, of full power per K and per sample; on/off outside 1/KP.
    private const string ModifiedPid = "law pid pid.kp 12 pid.ti 714.2857 pid.td 0.20833333 pid.filter 0.001 pid.b 1 pid.tt 1e7 pid.band 8.333333";

    internal static Scenario? Find(string name) => name switch
    {
        "rca-spm" => Spm("", Printed("apc", "", 1639, 0.54), Printed("pid-modified", ModifiedPid, 1639, 0.06)).Offer(Blank()),
        "rca-low-loss" => Spm(", low heat loss", Printed("apc", "", 1473, 1.76), Printed("pid-modified", ModifiedPid, 3264, 2.43))
            .WithPlant("kappa", LowLoss),
        "rca-high-loss" => Spm(", high heat loss").WithPlant("kappa", 3.2e-4),
        "rca-strong" => Spm(", heat of reaction +25 %").WithPlant("h0", StrongHeat),
        "rca-weak" => Spm(", heat of reaction -25 %").WithPlant("h0", 55.5),
        "rca-slow" => Spm(", sensor lag and delay x 1.5").WithPlant("sensor.lag", 105).WithPlant("sensor.delay", 7.5),
        "rca-warm" => Spm(", from 100 °C").WithPlant("start", 100),
        "rca-aged" => Spm(", heater -10 %").WithPlant("power", 5400),
        "rca-runaway" => Spm(", low loss and heat of reaction +25 %").WithPlant("kappa", LowLoss).WithPlant("h0", StrongHeat),
        "rca-wander" => Spm(", pump delay wandering by 50 %, with noise").WithPlant("pump.wander", 0.5).WithPlant("noise", 0.012),
        "rca-hydration" => Spm(", started before the heat of hydration").WithPlant("start", 23.7).WithPlant("hydration", 65)
            .Offer(new Variant("apc-no-restart", "apc.restart 0")),
        "rca-apm" => Dilute(name, "APM"),
        "rca-hpm" => Dilute(name, "HPM"),
        "rca-water" => Dilute(name, "Water"),
        _ => null,
    };

    private static Scenario Spm(string difference) => Spm(difference, new Variant("apc", ""), new Variant("pid-modified", ModifiedPid));

    private static Scenario Spm(string difference, Variant apc, Variant modifiedPid) =>
        Bath("rca-spm", "SPM bath to 135 °C" + difference).Offer(apc).Offer(modifiedPid).Offer(new Variant("pid-tuned", "law pid"));

    private static Scenario Dilute(string plant, string liquid)
    {
        Scenario scenario = Bath(plant, liquid + " bath from room temperature to 80 °C");
        scenario.Settings = "sp 80 sp.max 90 limit.high 95";
        return scenario.Offer(new Variant("apc", "")).Offer(Blank());
    }

    private static Scenario Bath(string plant, string title) =>
        new Scenario(plant, "rca-spm", Seconds) { Title = title, StartsAtRest = false, Band = 2, ScoreSeconds = DipSeconds }
            .WithPlant("dip.time", DipSeconds);

    private static Variant Blank() => new("apc-blank", "apc.b1 0 apc.b2 0");

    private static Variant Printed(string name, string settings, double settlingSeconds, double overshoot) =>
        new(name, settings) { PaperSettlingSeconds = settlingSeconds, PaperOvershoot = overshoot };
}
