using Dwell.Plants.Benchmarks;

namespace Dwell.Runtime.Tests.Benchmarks;

/// <summary>The expected figures are those of a separate double-precision implementation of each law and plant.</summary>
public class LinearBenchmarkTests
{
    [Fact]
    public void Imc_settles_the_effusion_source_in_205_s_without_overshoot()
    {
        Outcome outcome = Run("effusion", "imc");

        Assert.InRange(outcome.Score.SettlingSeconds, 190, 205);
        Assert.InRange(outcome.Score.Overshoot, 0, 0.05);
        Assert.Equal(1, outcome.LoadIae / 3195, 0.01);
    }

    [Theory]
    [InlineData("effusion", "imc-slow", 454)]
    [InlineData("effusion", "pid-tuned", 154)]
    [InlineData("effusion-armax-compound", "imc-slow", 310)]
    [InlineData("effusion-armax-compound", "imc", 100)]
    [InlineData("effusion-armax-recent", "imc-slow", 602)]
    [InlineData("effusion-armax-recent", "imc", 156)]
    public void Settling_on_each_effusion_model_is_within_two_percent_of_the_reference(string scenario, string variant, double seconds) =>
        Assert.Equal(1, Run(scenario, variant).Score.SettlingSeconds / seconds, 0.02);

    [Fact]
    public void The_old_models_controller_is_sluggish_or_overshoots_on_the_recent_plant()
    {
        Assert.Equal(3.6, Run("effusion-armax-recent", "imc-old").Score.Overshoot, 0.1);
        Assert.True(Run("effusion-armax-recent", "imc-old-slow").Score.SettlingSeconds > 1000);
    }

    [Fact]
    public void Watanabes_predictor_rejects_the_growers_load_without_offset()
    {
        Outcome outcome = Run("crystal", "smith");

        Assert.InRange(outcome.LoadIae, 0.75, 0.8);
        Assert.Equal(0, outcome.LoadOffset, 2e-4);
        Assert.InRange(outcome.Score.Overshoot, 0.27, 0.30);
        Assert.Equal(1, outcome.Score.SettlingSeconds / 60 / 142, 0.02);
        Assert.Equal(1, outcome.Score.Iae / 30.2, 0.02);
    }

    [Theory]
    [InlineData("pd", 0.176, 57, -0.0185)]
    [InlineData("pid-two-point", 0.052, 48, -0.0241)]
    public void The_growers_baselines_leave_their_offsets(string variant, double overshoot, double minutes, double offset)
    {
        Outcome outcome = Run("crystal", variant);

        Assert.Equal(overshoot, outcome.Score.Overshoot, 0.002);
        Assert.Equal(minutes, outcome.Score.SettlingSeconds / 60, 0.6);
        Assert.Equal(offset, outcome.LoadOffset, 2e-4);
    }

    private static Outcome Run(string scenario, string variant)
    {
        Outcome outcome = Outcome.Of(scenario, variant);
        Assert.Null(outcome.Fault);
        Assert.True(outcome.Score.Settled);
        return outcome;
    }
}
