using Dwell.Controllers.Pid;
using Dwell.Plants.Benchmarks;
using nanoFramework.TestFramework;

namespace Dwell.OnDevice;

/// <summary>Each law in the firmware's loop, closed around its emulated plant, against the limits of its benchmark.</summary>
[TestClass]
public class LawTests
{
    [TestMethod]
    public static void Pid_without_integral_action_is_the_gain_times_the_error()
    {
        var law = new PidLaw(new PidSettings { Gain = 4 });
        law.Reset(20, 30, 0);
        law.Observe(20, 30, 0);
        law.Engage(20, 30);

        Expect.Near(50, law.Demand(25), 1e-4);
        Expect.Near(100, law.Demand(1000), 0);
    }

    [TestMethod]
    public static void Pid_settles_the_effusion_source() => Settles(Run("effusion", "pid-tuned", 600), 160, 0.4);

    [TestMethod]
    public static void Imc_settles_the_effusion_source() => Settles(Run("effusion", "imc", 600), 205, 0.05);

    [TestMethod]
    public static void Mpc_settles_the_effusion_source() => Settles(Run("effusion", "mpc", 600), 125, 0.1);

    [TestMethod]
    public static void Smith_settles_the_crystal_grower() => Settles(Run("crystal", "smith", 18_000), 18_000, 0.3);

    [TestMethod]
    public static void Apc_heats_the_bath() => Settles(Run("rca-spm", "apc", 2400), 1720, 1.1);

    [TestMethod]
    public static void Gmv_follows_the_pH_steps() => Expect.Between(1.7, 11, Run("ph-acetic", "gmv", 4800).Iae);

    [TestMethod]
    public static void Titration_follows_the_pH_steps() => Expect.Between(1.7, 3, Run("ph-acetic", "titration", 4800).Iae);

    private static void Settles(Score score, double seconds, double overshoot)
    {
        Assert.IsTrue(score.Settled);
        Expect.Between(1, seconds, score.SettlingSeconds);
        Expect.Between(0, overshoot, score.Overshoot);
    }

    private static Score Run(string name, string law, double seconds)
    {
        Scenario scenario = Scenarios.Find(name);
        scenario.Seconds = seconds;
        var run = new ScenarioRun(scenario, scenario.FindVariant(law).Settings, new FirmwareBench());
        while (run.Step())
        {
        }

        Assert.IsNull(run.Fault);
        return run.Score;
    }
}
