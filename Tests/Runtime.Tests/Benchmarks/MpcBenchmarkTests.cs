using Dwell.Plants.Benchmarks;

namespace Dwell.Runtime.Tests.Benchmarks;

/// <summary>Each preset with nothing but "law mpc" on top.</summary>
public class MpcBenchmarkTests
{
    // The limits come from a separate double-precision calculation.
    [Theory]
    [InlineData("rca-spm", 1609, 1.03, 0.3)]
    [InlineData("rca-low-loss", 1373, 1.03, 0.3)]
    [InlineData("rca-high-loss", 1761, 1.03, 0.3)]
    [InlineData("rca-strong", 1508, 1.03, 0.3)]
    [InlineData("rca-weak", 1730, 1.03, 0.3)]
    [InlineData("rca-slow", 1648, 1.03, 0.3)]
    [InlineData("rca-warm", 1114, 1.03, 0.3)]
    [InlineData("rca-aged", 1869, 1.03, 0.3)]
    [InlineData("rca-wander", 1609, 1.03, 0.3)]
    [InlineData("rca-runaway", 1325, 1.05, 0.6)]
    public void A_noisy_bath_settles_near_its_limit_with_a_quiet_heater(string bath, double limitSeconds, double ratio, double overshoot)
    {
        Outcome outcome = Outcome.Of(Scenarios.Find(bath).WithPlant("noise", 0.012), "law mpc", new FirmwareBench());
        AssertSettles(outcome, ratio * limitSeconds, overshoot);

        float[] atRest = outcome.Trace.Outputs[^4000..];
        float mean = atRest.Average();
        Assert.InRange(Math.Sqrt(atRest.Average(output => (output - mean) * (output - mean))), 0, 2);
        Assert.InRange(outcome.Trace.Values.Max(), 135, 135.6);
    }

    // Its limit, by a separate calculation, is 1206 s.
    [Fact]
    public void A_stronger_heater_in_a_smaller_bath_is_not_taken_for_an_exotherm()
    {
        Scenario bath = Scenarios.Find("rca-spm").WithPlant("power", 6600).WithPlant("bath.volume", 31).WithPlant("kappa", 2.4e-4);
        AssertSettles(Outcome.Of(bath, "law mpc", new FirmwareBench()), 1.05 * 1206, 0.3);
    }

    [Theory]
    [InlineData("rca-hydration")]
    [InlineData("rca-apm")]
    [InlineData("rca-hpm")]
    [InlineData("rca-water")]
    public void The_same_tuning_serves_other_liquids(string bath) => AssertSettles(Outcome.Of(bath, "mpc"), 2200, 0.6);

    [Fact]
    public void The_violent_HPM_bath_settles_well_before_the_tuned_PID() =>
        AssertSettles(Outcome.Of("rca-hpm", "mpc"), 0.75 * Outcome.Of("rca-hpm", "pid").Score.SettlingSeconds, 0.6);

    [Theory]
    [InlineData("0.02")]
    [InlineData("0.05")]
    [InlineData("0.15")]
    public void A_slow_output_and_the_sensors_steps_make_no_limit_cycle(string rate)
    {
        Scenario bath = Scenarios.Find("rca-spm").WithPlant("dip.time", 0);
        bath.Seconds = 24_000;
        Trace trace = Outcome.Of(bath, "law mpc sp 120 out.rate " + rate, new FirmwareBench()).Trace;
        Assert.Equal(0, trace.Values[^20_000..].Max(value => Math.Abs(value - 120)), 0.02);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.0158)]
    public void The_effusion_source_beats_its_tuned_PID(double noise)
    {
        Outcome outcome = Outcome.Of(Scenarios.Find("effusion").WithPlant("noise", noise), "law mpc", new FirmwareBench());
        AssertSettles(outcome, 125, 0.1);
        Assert.InRange(outcome.LoadIae, 0, 293);
    }

    [Fact]
    public void The_grower_settles_in_three_dead_times_and_removes_its_load()
    {
        Outcome outcome = Outcome.Of("crystal", "mpc");
        AssertSettles(outcome, 24 * 60, 0.01);
        Assert.InRange(outcome.LoadIae, 0, 0.7);
        Assert.Equal(0, outcome.LoadOffset, 1e-4);
    }

    private static void AssertSettles(Outcome outcome, double seconds, double overshoot)
    {
        Assert.Null(outcome.Fault);
        Assert.True(outcome.Score.Settled);
        Assert.InRange(outcome.Score.SettlingSeconds, 1, seconds);
        Assert.InRange(outcome.Score.Overshoot, 0, overshoot);
    }
}
