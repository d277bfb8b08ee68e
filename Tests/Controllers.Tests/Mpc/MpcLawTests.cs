using Dwell.Controllers.Mpc;
using Dwell.Controllers.Tests.Linear;

namespace Dwell.Controllers.Tests.Mpc;

public class MpcLawTests
{
    private static readonly MpcCase Vessel = MpcCase.Vessel;

    [Theory]
    [InlineData(2, 200, 25, 10, false)]
    [InlineData(-2, 200, 25, 10, false)]
    [InlineData(2, 25, 200, 10, false)]
    [InlineData(1, 50, 50, 20, false)]
    [InlineData(1, 30, 0, 0, false)]
    [InlineData(1, 0, 0, 40, false)]
    [InlineData(1, 0, 0, 0, false)]
    [InlineData(1, 300, 40, 5000, false)]
    [InlineData(0.01, 20, 0, 30, true)]
    [InlineData(-0.01, 0, 0, 30, true)]
    [InlineData(0.0001, 500, 0, 3000, true)]
    public void Settles_without_overshoot_and_removes_a_load(float gain, float tau1, float tau2, float delay, bool integrating)
    {
        double scale = 1 + delay + (integrating ? tau1 : Math.Min(tau1, tau2));
        LawRig rig = new MpcCase(gain, tau1, tau2, delay, integrating).Rig().Run(10, 20 * scale + 20);
        Assert.InRange(rig.Values.Max(), 9.99, 10.05);
        Assert.InRange(rig.SettlingSeconds(10, 0.2), delay, 4 * scale + 8);

        rig.Run(10, 40 * scale + 100, load: 5);
        Assert.Equal(10, rig.Values[^1], 0.01);
        Assert.Equal(45 + (integrating ? 0 : 10 / gain), ((MpcLaw)rig.Law).HoldingOutput, 0.05);
    }

    [Fact]
    public void A_large_move_drives_and_brakes_at_the_limits()
    {
        LawRig rig = Vessel.Rig(settings => (settings.OutputMin, settings.OutputMax, settings.Speed) = (30, 80, 3)).Run(20, 600);
        Assert.Equal(80, rig.Outputs[0]);
        Assert.Equal(80, rig.Outputs.Max());
        Assert.InRange(rig.Outputs.Min(), 30, 40);
        Assert.InRange(rig.Values.Max(), 19.99, 20.02);

        // Under 80 % for ever, 60 (1 - (200 e^(-t/200) - 25 e^(-t/25)) / 175) reaches 19.6 at t = 105.3 s.
        Assert.InRange(rig.SettlingSeconds(20, 0.4), 115, 1.15 * 115);
    }

    [Fact]
    public void An_unreachable_setpoint_winds_nothing_up()
    {
        LawRig rig = Vessel.Rig().Run(500, 20_000);
        Assert.Equal(100, rig.Values[^1], 0.01);
        rig.Run(60, 600);
        Assert.Equal(0, rig.Outputs[20_000]);
        Assert.InRange(rig.Values.Skip(20_000).Min(), 59.95, 60.01);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(1)]
    [InlineData(0.2)]
    public void Plans_against_a_rate_limit(float rate)
    {
        LawRig rig = Vessel.Rig(settings => settings.OutputRatePerSecond = rate);
        rig.Actuator = (demand, last) => Math.Clamp(demand, last - rate, last + rate);
        rig.Run(20, 3000);
        Assert.InRange(rig.Values.Max(), 19.99, 20.05);
    }

    [Fact]
    public void A_limit_that_it_was_not_told_of_winds_nothing_up()
    {
        LawRig rig = Vessel.Rig();
        rig.Actuator = (demand, _) => Math.Min(demand, 62);
        rig.Run(20, 2000);
        Assert.InRange(rig.Values.Max(), 19.99, 20.02);
    }

    [Fact]
    public void Speed_changes_the_move_and_not_the_load_response()
    {
        LawRig Run(float speed, double step, double load) => Vessel.Rig(settings => settings.Speed = speed).Run(step, 1000, load);
        Assert.True(Run(0.25f, 1, 0).SettlingSeconds(1, 0.02) > 2 * Run(1, 1, 0).SettlingSeconds(1, 0.02));
        Assert.All(Run(0.25f, 0, 5).Values.Zip(Run(1, 0, 5).Values), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void Robustness_changes_the_load_response_and_hardly_the_move()
    {
        LawRig Run(float robustness, double step, double load) => Vessel.Rig(settings => settings.Robustness = robustness).Run(step, 1500, load);
        Assert.True(Run(2, 0, 5).Iae(0) > 2 * Run(1, 0, 5).Iae(0));
        Assert.Equal(Run(1, 10, 0).SettlingSeconds(10, 0.2), Run(2, 10, 0).SettlingSeconds(10, 0.2), 1.0);
    }

    [Fact]
    public void More_robustness_holds_a_plant_that_is_far_from_the_model()
    {
        double Swing(float robustness) => (Vessel with { Gain = 5, Delay = 18 })
            .Under(Vessel.Law(settings => (settings.Robustness, settings.Learn) = (robustness, false))).Run(1, 3000).Values.Skip(2500).Max(value => Math.Abs(value - 1));
        Assert.True(Swing(1) > 0.5);
        Assert.True(Swing(3) < 0.001);
    }

    [Fact]
    public void Sees_the_store_behind_the_sensor_lag()
    {
        // Full output for 40 s, of which the delay has let 30 s through.
        var plant = new MpcCase(2, 200, 100, 10);
        LawRig rig = plant.Rig().Run(90, 41);
        Assert.Equal(100 * (1 - Math.Exp(-30.0 / 200)), ((MpcLaw)rig.Law).BehindSensor, 0.3);
        Assert.True(rig.Values[^1] < 3);
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.03)]
    [InlineData(0.3)]
    public void Filters_a_stated_noise_down_to_about_one_percent_of_output(float noise)
    {
        LawRig rig = (Vessel with { Noise = noise }).Rig(settings => settings.Noise = noise).Run(0, 5000);
        Assert.InRange(Math.Sqrt(rig.Outputs.Average(output => (output - 50.0) * (output - 50.0))), 0.1, 1.6);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(30, 0)]
    [InlineData(15, 8)]
    [InlineData(0, 60)]
    public void Feed_forward_cancels_a_measured_disturbance(float lag, float delay)
    {
        double Iae(float gain)
        {
            LawRig rig = Vessel.Rig(settings => (settings.FeedForwardGain, settings.FeedForwardLagSeconds, settings.FeedForwardDelaySeconds) = (gain, lag, delay));
            rig.Run(0, 10).Disturbance = 4;
            for (int t = 1; t <= 600; t++)
            {
                rig.Run(0, 1, t <= delay ? 0 : -3 * 4 * (lag > 0 ? 1 - Math.Exp((delay - t) / lag) : 1));
            }

            return rig.Iae(0);
        }

        Assert.True(Iae(3) < 0.03 * Iae(0));
    }

    [Fact]
    public void Takes_over_from_manual_without_a_bump()
    {
        LawRig rig = Vessel.Rig();
        rig.Actuator = (_, _) => 60;
        rig.Run(0, 3000, load: 5);
        rig.Actuator = (demand, _) => demand;
        rig.Run(30, 100, load: 5);
        Assert.All(rig.Outputs.Skip(3000), output => Assert.Equal(60, output, 0.05));
    }

    [Fact]
    public void Carries_a_move_and_a_load_over_a_change_of_knobs()
    {
        LawRig Run(bool retune)
        {
            LawRig rig = Vessel.Rig().Run(0, 1000, load: -5).Run(20, 50, load: -5);
            Assert.True(!retune || rig.Replace(Vessel.Law(settings => settings.Robustness = 1.5f)));
            return rig.Run(20, 500, load: -5);
        }

        Assert.All(Run(true).Values.Zip(Run(false).Values), pair => Assert.Equal(pair.First, pair.Second, 0.1));
    }

    [Fact]
    public void Starts_afresh_and_steady_on_another_model()
    {
        LawRig rig = Vessel.Rig().Run(20, 1000);
        Assert.False(rig.Replace((Vessel with { Gain = 2.5f }).Law()));
        Assert.All(rig.Run(20, 300).Outputs.Skip(1000), output => Assert.Equal(60, output, 0.05));
    }

    [Fact]
    public void An_integrating_plant_keeps_no_offset_after_ten_days_of_noise()
    {
        LawRig rig = (new MpcCase(0.001f, 20, 0, 100, true) with { Noise = 0.01 }).Rig(settings => settings.Noise = 0.01f).Run(5, 10 * 86_400, load: 3.3);
        Assert.Equal(5, rig.Values.TakeLast(50_000).Average(), 0.001);
    }

    [Theory]
    [InlineData(0, 10, 1, MpcProblem.Gain)]
    [InlineData(1, -1, 1, MpcProblem.Times)]
    [InlineData(1, 2e6, 1, MpcProblem.Times)]
    [InlineData(1, 10, 0.5, MpcProblem.Tuning)]
    public void Refuses_settings_that_make_no_law(float gain, float delay, float robustness, MpcProblem problem)
    {
        var settings = new MpcSettings { Gain = gain, DelaySeconds = delay, Robustness = robustness };
        Assert.Equal(problem, settings.Check());
        Assert.Throws<ArgumentException>(() => new MpcLaw(settings));
    }
}
