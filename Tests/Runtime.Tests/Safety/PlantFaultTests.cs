using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Tests.Safety;

/// <summary>Field scenarios that must trip, and look-alikes that must not.</summary>
public class PlantFaultTests
{
    public static TheoryData<string> Benchmarks => [.. Words.Split(Scenarios.Names, ' ')];

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void No_benchmark_trips(string name)
    {
        Scenario scenario = Scenarios.Find(name);
        for (int i = 0; i < scenario.VariantCount; i++)
        {
            Assert.Null(Outcome.Of(name, scenario.VariantAt(i).Name).Fault);
        }
    }

    [Theory]
    [InlineData("apc")]
    [InlineData("mpc")]
    [InlineData("pid")]
    public void Cold_liquid_in_a_bath_with_a_lag_of_an_hour_is_no_runaway(string law)
    {
        Scenario scenario = Scenarios.Find("rca-spm").WithPlant("dip.size", 40).WithPlant("noise", 0.012);
        scenario.Seconds = 12_000;

        Outcome outcome = Run(scenario, "law " + law);

        Assert.Null(outcome.Fault);
        Assert.True(outcome.Trace.Values.Skip(4 * 4546).Min() < 105);
        Assert.Equal(135, outcome.Trace.Values[^1], 0.5);
    }

    [Theory]
    [InlineData("sp 90 mode auto")]
    [InlineData("mode manual manual 0")]
    public void An_exotherm_with_the_heater_off_is_no_shorted_SSR(string start)
    {
        Scenario scenario = Scenarios.Find("rca-runaway").WithPlant("start", 112).WithPlant("h0", 160);
        scenario.Start = start;

        Outcome outcome = Run(scenario, "law pid");

        Assert.Null(outcome.Fault);
        Assert.True(outcome.Trace.Values.Max() > 118);
    }

    [Fact]
    public void The_heat_of_hydration_in_a_filled_bath_is_no_shorted_SSR()
    {
        Scenario scenario = Scenarios.Find("rca-hydration");
        scenario.Start = "mode manual manual 0";

        Assert.Null(Run(scenario, "").Fault);
    }

    [Theory]
    [InlineData("mode auto")]
    [InlineData("mode manual manual 0")]
    public void A_shorted_SSR_trips_a_plant_that_tops_out_long_before_short_time(string start)
    {
        Scenario scenario = Scenarios.Find("generic").WithPlant("tau1", 20).WithPlant("tau2", 0).WithPlant("noise", 0.02).At(100, "fault.short", 1);
        scenario.Start = "sp 100 " + start;

        ScenarioRun run = Run(scenario, "law pid pid.kp 0.4 pid.ti 20 pid.td 0").Trace.Run;

        Assert.Equal("ssr-short", run.Fault);
        Assert.InRange(run.FaultSeconds, 500, 900);
    }

    [Theory]
    [InlineData("pid")]
    [InlineData("imc")]
    [InlineData("smith")]
    [InlineData("mpc")]
    public void A_sensor_that_falls_out_during_a_ramp_trips(string law)
    {
        Scenario scenario = Scenarios.Find("effusion").At(500, "fault.fallen", 1);
        scenario.Start = "sp 1450 sp.rate 0.05 mode auto";

        ScenarioRun run = Run(scenario, "law " + law).Trace.Run;

        Assert.Equal("runaway", run.Fault);
        Assert.InRange(run.FaultSeconds, 500, 720);
    }

    [Fact]
    public void A_setpoint_that_keeps_moving_does_not_put_off_a_loop_break()
    {
        Scenario scenario = Scenarios.Find("rca-water").WithPlant("fault.dead", 1).WithPlant("noise", 0.012).WithPlant("dip.time", 0);
        for (int second = 60; second < scenario.Seconds; second += 60)
        {
            scenario.At(second, second % 120 == 0 ? "sp 80" : "sp 81");
        }

        ScenarioRun run = Run(scenario, "law pid").Trace.Run;

        Assert.Equal("loop-break", run.Fault);
        Assert.InRange(run.FaultSeconds, 100, 1900);
    }

    [Fact]
    public void A_quiet_plant_behind_a_coarse_sensor_is_not_frozen()
    {
        Scenario scenario = Scenarios.Find("generic").WithPlant("resolution", 0.25);
        scenario.Seconds = 86_400;

        Assert.Null(Run(scenario, "").Fault);
    }

    [Fact]
    public void A_reading_that_flickers_between_two_sensor_steps_and_then_rests_is_not_frozen()
    {
        var rig = new Rig();
        rig.Ok("hil on", "set mode manual manual 40");
        for (int second = 0; second < 1000; second++)
        {
            rig.Hil(second < 100 && second % 2 == 0 ? 99.75f : 100);
        }

        Assert.Equal("none", rig.Get("fault"));
    }

    [Fact]
    public void The_end_of_a_ramp_behind_a_quiet_sensor_is_not_frozen()
    {
        Scenario scenario = Scenarios.Find("effusion").WithPlant("resolution", 0.25);
        scenario.Start = "sp 1400 sp.rate 0.2 mode auto";

        Assert.Null(Run(scenario, "law mpc").Fault);
    }

    [Theory]
    [InlineData("gmv")]
    [InlineData("titration")]
    [InlineData("pid")]
    public void When_the_reagent_runs_out_the_pump_stops_within_the_dose_cap(string law)
    {
        Outcome outcome = Run(Scenarios.Find("ph-noise").At(600, "reagent", 0), $"law {law} break.time 0 runaway.time 0");

        Assert.Equal("dose", outcome.Fault);
        Assert.InRange(LargestDose(outcome), 1000, 1750);
    }

    [Theory]
    [InlineData("gmv")]
    [InlineData("titration")]
    public void When_buffering_falls_tenfold_behind_a_mixing_delay_a_dose_cap_holds(string law)
    {
        Scenario scenario = Scenarios.Find("ph-acetic").WithPlant("mixing.delay", 60).At(900, "feed", 0.0321);

        Outcome outcome = Run(scenario, $"law {law} dose.limit 550");

        Assert.Equal("dose", outcome.Fault);
        Assert.InRange(LargestDose(outcome), 400, 550);
    }

    private static Outcome Run(Scenario scenario, string settings) => Outcome.Of(scenario, settings, new FirmwareBench());

    /// <summary>The most seconds of full flow in any 60 samples of 30 s.</summary>
    private static double LargestDose(Outcome outcome) =>
        Enumerable.Range(0, outcome.Trace.Count).Max(k => outcome.Trace.Outputs.Skip(k).Take(60).Sum() * 0.3);
}
