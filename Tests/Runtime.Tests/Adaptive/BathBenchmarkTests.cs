using Dwell.Plants.Benchmarks;

namespace Dwell.Runtime.Tests.Adaptive;

public class BathBenchmarkTests
{
    [Theory]
    [InlineData("rca-spm", "apc", 1609, 1720, 1.1)]
    [InlineData("rca-low-loss", "apc", 1373, 1520, 1.76)]
    [InlineData("rca-spm", "apc-blank", 1609, 1900, 1.1)]
    [InlineData("rca-wander", "apc", 1590, 1720, 1.1)]
    public void Apc_settles_between_the_baths_limit_and_its_target(string run, string variant, double limit, double target, double overshoot)
    {
        Score score = Clean(run, variant);

        Assert.InRange(score.SettlingSeconds, limit, target);
        Assert.InRange(score.Overshoot, 0, overshoot);
    }

    /// <summary>Here and below, the figures are from a separate implementation in double precision.</summary>
    [Theory]
    [InlineData("rca-high-loss", 1823)]
    [InlineData("rca-strong", 1581)]
    [InlineData("rca-weak", 1801)]
    [InlineData("rca-slow", 1681)]
    [InlineData("rca-warm", 1286)]
    [InlineData("rca-aged", 1912)]
    [InlineData("rca-runaway", 1399)]
    public void One_trained_model_serves_the_other_baths(string run, double settling)
    {
        Score score = Clean(run, "apc");

        Assert.Equal(settling, score.SettlingSeconds, 0.03 * settling);
        Assert.InRange(score.Overshoot, 0, 1.1);
    }

    [Theory]
    [InlineData("rca-spm", "pid-modified", 1631, 0.56)]
    [InlineData("rca-low-loss", "pid-modified", 2926, 2.66)]
    [InlineData("rca-runaway", "pid-modified", 3726, 5.99)]
    [InlineData("rca-spm", "pid-tuned", 1698, 0)]
    [InlineData("rca-slow", "pid-tuned", 1706, 0)]
    public void The_baselines_give_their_reference_figures(string run, string variant, double settling, double overshoot)
    {
        Score score = Clean(run, variant);

        Assert.Equal(settling, score.SettlingSeconds, 5.0);
        Assert.Equal(overshoot, score.Overshoot, 0.03);
    }

    [Theory]
    [InlineData("rca-apm", "apc")]
    [InlineData("rca-apm", "apc-blank")]
    [InlineData("rca-hpm", "apc")]
    [InlineData("rca-hpm", "apc-blank")]
    [InlineData("rca-water", "apc")]
    [InlineData("rca-water", "apc-blank")]
    public void The_other_liquids_settle_without_leaving_the_band(string run, string variant)
    {
        Score score = Clean(run, variant);

        Assert.InRange(score.SettlingSeconds, 1000, 2200);
        Assert.InRange(score.Overshoot, 0, 2);
    }

    [Fact]
    public void Restarting_the_trajectory_after_hydration_heat_saves_time()
    {
        Score with = Clean("rca-hydration", "apc"), without = Clean("rca-hydration", "apc-no-restart");

        Assert.True(with.SettlingSeconds < without.SettlingSeconds - 300);
        Assert.InRange(with.Overshoot, 0, 1.1);
    }

    [Fact]
    public void Apc_recovers_from_wafers_sooner_than_the_modified_PID_as_the_paper_found()
    {
        static double ErrorAfterDip(string variant) => Outcome.Of("rca-spm", variant).Trace.Values.Skip(4546 * 4).Sum(value => Math.Abs(value - 135));

        Assert.True(ErrorAfterDip("apc") < 0.7 * ErrorAfterDip("pid-modified"));
    }

    private static Score Clean(string run, string variant)
    {
        Outcome outcome = Outcome.Of(run, variant);
        Assert.Null(outcome.Fault);
        return outcome.Score;
    }
}
