using Dwell.Controllers.Apc;
using Dwell.Plants;
using static Dwell.Runtime.Tests.Adaptive.LoopOnPlant;

namespace Dwell.Runtime.Tests.Adaptive;

public class ApcTests
{
    private const string Blank = "apc.b1 0 apc.b2 0";
    private const string Model = "apc.bias apc.a1 apc.a2 apc.b1 apc.experience";
    private const string Unsupervised = "frozen.time 0 break.time 0 runaway.time 0 short.time 0 limit.low -200 limit.high 1800";

    [Fact]
    public void A_blank_model_heats_a_cold_bath_at_full_power_but_not_one_at_its_setpoint()
    {
        LoopOnPlant cold = Bath(Blank + " mode auto").Run(240), hot = Bath(Blank + " mode auto", "start 135 h0 0").Run(240);

        Assert.All(cold.Outputs, output => Assert.Equal(100, output));
        Assert.InRange(hot.Outputs.Take(240).Max(), 0, 20);
    }

    [Fact]
    public void What_a_run_learned_speeds_up_the_next_on_this_board_or_another()
    {
        LoopOnPlant bath = Bath(Blank + " mode auto").Run(4500);
        double first = bath.SettlingSeconds(135, 2);
        LoopOnPlant other = Bath(bath.Pairs(Model) + " mode auto").Run(4500);

        bath.Set("mode off").Refill("rca-spm").Set("mode auto").Run(4500);

        Assert.True(bath.SettlingSeconds(135, 2) < first - 80);
        Assert.Equal(bath.SettlingSeconds(135, 2), other.SettlingSeconds(135, 2), 20.0);
    }

    [Fact]
    public void A_steady_week_neither_winds_up_the_covariance_nor_stops_the_learning()
    {
        LoopOnPlant bath = Bath("mode auto", "noise 0.012").Run(12_000);
        var law = (ApcLaw)bath.Rig.Firmware.Loops[0].Law!;
        float[] variances = [.. Enumerable.Range(0, 4).Select(law.Variance)];
        float gain = bath.Rig.Number("apc.b1");

        for (int day = 0; day < 7; day++)
        {
            Assert.InRange(bath.Run(86_400).Values.Max(value => Math.Abs(value - 135)), 0, 0.1);
            Assert.All(Enumerable.Range(0, 4), i => Assert.InRange(law.Variance(i), 0.2 * variances[i], 2 * variances[i]));
        }

        Assert.Equal(gain, bath.Rig.Number("apc.b1"), 0.02 * gain);
        bath.Change("power 12000");
        for (int step = 0; step < 12; step++)
        {
            bath.Set(step % 2 == 0 ? "sp 115" : "sp 135").Run(3000);
        }

        Assert.InRange(bath.Rig.Number("apc.b1"), 1.4 * gain, 2.6 * gain);
        Assert.Equal(135, bath.Values[^1], 1.1);
    }

    [Theory]
    [InlineData("flat")]
    [InlineData("noise")]
    [InlineData("reversed")]
    public void Nonsense_data_leave_the_model_as_it_was(string kind)
    {
        LoopOnPlant bath = Bath(Unsupervised + " mode manual", "h0 0");
        string before = bath.Pairs(Model);
        var noise = new NoiseSource(7);
        bath.Sensor = reading => kind == "flat" ? 86 : kind == "noise" ? 86 + (float)noise.Gaussian() : 200 - reading;

        var verdicts = new HashSet<string>();
        for (int step = 0; step < 40; step++)
        {
            verdicts.Add(bath.Set(step % 2 == 0 ? "manual 80" : "manual 10").Run(400).Rig.Get("apc.data"));
        }

        Assert.Equal(before, bath.Pairs(Model));
        Assert.DoesNotContain("good", verdicts);
        Assert.Contains(kind == "noise" ? "unrelated" : kind, verdicts);
    }

    [Fact]
    public void With_learning_off_the_model_stays() =>
        Assert.Equal(Bath().Pairs(Model), Bath("apc.learn off mode auto").Run(4500).Pairs(Model));

    [Fact]
    public void A_model_that_underrates_the_heater_cannot_drive_the_bath_past_the_band()
    {
        LoopOnPlant bath = Bath("apc.learn off apc.bias 9 apc.a1 1.5 apc.a2 -0.78 apc.b1 0.014 mode auto", "h0 0").Run(12_000);

        Assert.InRange(bath.Values.Max(), 135, 135 + 5.75);
    }

    [Fact]
    public void A_model_that_overrates_the_heater_still_reaches_the_setpoint()
    {
        LoopOnPlant bath = Bath("apc.learn off apc.bias 5 mode auto", "h0 0").Run(25_000);

        Assert.Equal(135, bath.Values[^1], 0.2);
    }

    [Fact]
    public void Hours_at_an_output_limit_do_not_wind_up()
    {
        LoopOnPlant bath = Bath("out.max 59 mode auto " + Unsupervised, "h0 0").Run(30_000);
        Assert.InRange(bath.Values[^1], 130, 134);
        Assert.Equal(59, bath.Outputs.Max());

        Assert.InRange(bath.Set("out.max 100").Run(4000).Values.Max(), 134.8, 136.1);
    }

    [Fact]
    public void A_rate_limit_is_kept_and_does_not_wind_up()
    {
        LoopOnPlant bath = Bath("out.rate 1 mode auto").Run(4500);

        Assert.InRange(bath.Outputs.Zip(bath.Outputs.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0.2, 0.2501);
        Assert.InRange(bath.Values.Max(), 134, 136.1);
    }

    [Theory]
    [InlineData("mode manual", "mode auto")]
    [InlineData("law pid", "law apc")]
    [InlineData("apc.lambda 0.01", "apc.n2 8 apc.moves 3")]
    [InlineData("apc.ny 3 apc.nu 2", "apc.tau2 3000")]
    [InlineData("period 0.5", Blank)]
    public void Changes_of_mode_law_and_tuning_do_not_bump(string first, string second)
    {
        LoopOnPlant bath = Bath("mode auto", "h0 0 resolution 0").Run(15_000);
        float steady = bath.Outputs[^1];

        foreach (string change in new[] { first, second })
        {
            bath.Set(change).Run(600);
            Assert.All(bath.Outputs, output => Assert.Equal(steady, output, 1.0));
        }
    }

    [Theory]
    [InlineData("apc.ny 3 apc.nu 2")]
    [InlineData("apc.n2 12 apc.moves 3")]
    [InlineData("apc.n1 2 apc.n2 6 apc.moves 1")]
    [InlineData("apc.tv 40")]
    [InlineData("period 2")]
    public void Other_orders_and_horizons_train_and_control(string structure)
    {
        LoopOnPlant bath = Bath($"{Blank} {structure} mode auto").Run(4500);
        bath.Set("mode off").Refill("rca-spm").Set("mode auto").Run(4500);

        Assert.InRange(bath.SettlingSeconds(135, 2), 1609, 1950);
        Assert.InRange(bath.Values.Max(), 134, 136.1);
    }

    [Theory]
    [InlineData("apc.tv 2", "20 to 100000 periods")]
    [InlineData("apc.tv 60", "learned at another apc.tv")]
    [InlineData("apc.ny 1", "beyond apc.ny")]
    [InlineData("apc.n1 5", "must not exceed apc.n2")]
    [InlineData("apc.b1 -0.01", "lowers its reading")]
    [InlineData("apc.a1 1.93 apc.a2 -1.2", "unstable")]
    [InlineData("apc.tau2 100", "4 times apc.tv")]
    public void Settings_that_do_not_go_together_are_refused_whole(string pairs, string cause)
    {
        LoopOnPlant bath = Bath();

        Assert.Contains(cause, bath.Rig.Err("set sp 120 " + pairs));
        Assert.Equal(135, bath.Rig.Number("sp"));
    }

    [Theory]
    [InlineData("dip.time 5000 dip.size 30", "rca-spm", 135)]
    [InlineData("dip.time 3000 dip.every 600", "rca-spm", 135)]
    [InlineData("start 100 h0 110 kappa 2.04e-4", "rca-spm", 135)]
    [InlineData("", "rca-hpm", 55)]
    public void Cold_liquid_wafers_and_exotherms_do_not_trip(string figures, string plant, int setpoint)
    {
        LoopOnPlant bath = Bath($"sp {setpoint} mode auto", figures, plant).Run(12_000);

        Assert.Equal("none", bath.Fault);
        Assert.Equal(setpoint, bath.Values[^1], 4.5);
    }

    [Fact]
    public void A_sensor_that_falls_out_of_the_bath_trips_and_teaches_nothing()
    {
        LoopOnPlant bath = Bath("mode auto").Run(900);
        string before = bath.Pairs(Model);
        float inAir = (float)bath.Values[^1];
        bath.Sensor = _ => inAir += (23 - inAir) * 0.002f;

        Assert.Equal("runaway", bath.Run(3000).Fault);
        Assert.Equal(before, bath.Pairs(Model));
    }
}
