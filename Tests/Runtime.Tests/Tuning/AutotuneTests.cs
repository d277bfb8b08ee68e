using Dwell.Plants.Benchmarks;
using Dwell.Plants.Linear;

namespace Dwell.Runtime.Tests.Tuning;

public class AutotuneTests : TuningTest
{
    [Fact]
    public void A_script_tunes_an_unknown_plant_with_console_lines_alone()
    {
        var plant = new EffusionPlant();
        plant.Start(1);
        Rig.Ok("hil on", "preset generic", "set sp 1300 mode manual manual 50");
        Assert.Equal("idle", Rig.Get("autotune.state"));

        Rig.Ok("autotune");
        while (Rig.Get("autotune.state") == "running")
        {
            plant.Advance(Rig.Hil(plant.Read(0)));
        }

        Assert.Equal(["done", "auto", "mpc", "100"], "autotune.state mode law autotune.progress".Split(' ').Select(Rig.Get));
        Assert.Equal(8.19, Rig.Number("model.gain"), 0.1);
        Assert.Equal(527.23, Rig.Number("model.tau1"), 6.0);
        Assert.Equal(69.88, Rig.Number("model.tau2"), 1.0);
        Assert.Equal(17.64, Rig.Number("model.delay"), 0.3);
        Assert.Collection(
            Rig.Unasked.Where(line => line.Contains("loop1 autotune", StringComparison.Ordinal)).Take(2).Append(Rig.Unasked[^1]),
            line => Assert.EndsWith("autotune started", line),
            line => Assert.Matches(@"autotune \d\d %$", line),
            line => Assert.Contains("autotune done", line));
    }

    [Theory]
    [InlineData(2, "best", "mpc")]
    [InlineData(-2, "best", "mpc")]
    [InlineData(2, "pid", "pid")]
    [InlineData(-2, "pid", "pid")]
    public void The_chosen_law_takes_over_without_a_bump_and_then_follows_a_step(double gain, string choice, string law)
    {
        Connect(Vessel(("gain", gain)), "sp 100 mode manual manual 40 autotune.law " + choice);

        Assert.Equal("done none", Tune());
        int handOver = Outputs.Count;
        Run(300);

        Assert.Equal(law, Rig.Get("law"));
        Assert.Equal(Outputs[handOver - 1], Outputs[handOver]);
        Assert.All(Outputs[handOver..], output => Assert.Equal(40, output, 3.0));
        Assert.Equal(100, Plant.Value, 0.05);

        Rig.Ok("set sp 110");
        Run(400);
        Assert.InRange(Values[handOver..].Max(), 109.9, 110.5);
        Assert.Equal(110, Plant.Value, 0.05);
    }

    [Fact]
    public void A_plant_that_answers_within_a_period_gets_a_PI()
    {
        Connect(Vessel(("tau1", 0), ("tau2", 0), ("delay", 0)));

        Assert.Equal("done none", Tune());
        Rig.Ok("set sp 110");
        Run(30);

        Assert.Equal("pid", Rig.Get("law"));
        Assert.Equal(110, Plant.Value, 0.1);
    }

    [Theory]
    [InlineData("rca-water", 70)]
    [InlineData("rca-apm", 70)]
    [InlineData("rca-spm", 135)]
    public void From_cold_and_off_a_bath_is_tuned_and_brought_to_its_setpoint(string bath, int setpoint)
    {
        Plants.Plant plant = PlantCatalog.Create(bath);
        plant.Parameters.Set("noise", 0.012);
        Connect(plant, $"sp {setpoint} limit.high {setpoint + 10}");

        Assert.Equal("done none", Tune());
        Run(4000);

        Assert.Equal("auto", Rig.Get("mode"));
        Assert.InRange(Values.Max(), setpoint - 0.1, setpoint + 0.6);
        Assert.Equal(setpoint, Plant.Value, 0.1);
    }

    [Theory]
    [InlineData(95)]
    [InlineData(100)]
    public void A_warm_plant_that_cools_with_the_loop_off_is_tuned(int setpoint)
    {
        Connect(Vessel(("resolution", 0.25)), $"sp {setpoint} limit.high 130");

        Assert.Equal("done none", Tune());
        Run(2000);

        Assert.Equal(2, Rig.Number("model.gain"), 0.2);
        Assert.Equal(setpoint, Plant.Value, 0.25);
    }

    [Theory]
    [InlineData(0, 0.1, 2, "sp 1000")]
    [InlineData(30, 0.025, 0, "sp 800 period 0.1 mode manual manual 30")]
    public void A_quick_integrator_that_comes_to_rest_on_its_setpoint_does_not_trip(int rest, double lag, int delay, string settings)
    {
        Connect(
            Vessel(("integrating", 1), ("gain", 0.95), ("tau1", lag), ("tau2", 0), ("delay", delay), ("start", 800), ("rest", rest), ("noise", 0), ("resolution", 0)),
            settings);

        Assert.Equal("done none", Tune());
        Run(10_000);

        Assert.Equal("none", Rig.Get("fault"));
    }

    [Fact]
    public void A_weak_and_noiseless_plant_without_delay_gets_a_PID_gain_within_range()
    {
        Connect(Vessel(("start", 0), ("gain", 0.001), ("tau1", 500), ("tau2", 300), ("delay", 0), ("noise", 0), ("resolution", 0)), "mode manual manual 40");

        Assert.Equal("done none", Tune());
    }

    [Fact]
    public void A_loop_in_auto_at_full_output_is_tuned_as_from_cold()
    {
        Connect(Vessel(("start", 20), ("rest", 0)), "sp 150 pid.kp 5 mode auto");
        Assert.Equal(100, Outputs[^1]);

        Assert.Equal("done none", Tune());

        Assert.InRange(Values.Max(), 20, 150);
    }

    [Fact]
    public void A_tuned_loop_can_be_tuned_again_from_auto_after_its_plant_has_changed()
    {
        Connect(Vessel());
        Tune();
        Plant.Parameters.Set("gain", 3);
        Run(1000);

        Assert.Equal("done none", Tune());
        Assert.Equal(3, Rig.Number("model.gain"), 0.15);
    }

    [Theory]
    [InlineData("limit.low 99 limit.high 101")]
    [InlineData("autotune.band 1")]
    public void The_experiment_keeps_to_the_output_rate_and_process_limits(string limits)
    {
        Connect(Vessel(), "sp 100 mode manual manual 40 out.min 35 out.max 60 out.rate 2 autotune.step 50 " + limits);
        Run(30);
        Plant.Start(1);
        Values.Clear();
        Outputs.Clear();

        Assert.Equal("done none", Tune());

        Assert.All(Values, value => Assert.InRange(value, 99, 101));
        Assert.All(Outputs, output => Assert.InRange(output, 35, 60));
        Assert.All(Outputs.Zip(Outputs.Skip(1)), pair => Assert.Equal(pair.First, pair.Second, 2.001));
        Assert.Equal(2, Rig.Number("model.gain"), 0.2);
    }

    [Fact]
    public void A_noiseless_integrator_that_stops_dead_on_its_setpoint_is_no_frozen_sensor()
    {
        Connect(Vessel(("noise", 0), ("integrating", 1), ("gain", 0.1), ("tau1", 0), ("tau2", 0)));

        Assert.Equal("done none", Tune());
        Run(2000);

        Assert.Equal(["integrating", "none"], "model.type fault".Split(' ').Select(Rig.Get));
    }

    [Fact]
    public void Samples_never_do_the_fit_and_a_slow_service_thread_only_makes_it_take_longer()
    {
        Connect(Vessel());
        Rig.Ok("autotune");
        float Sample()
        {
            Rig.Firmware.Hil.Step([Plant.Read(0)]);
            Plant.Advance(Rig.Firmware.Loops[0].Output);
            return Rig.Firmware.Loops[0].Output;
        }

        float[] unserved = [.. Enumerable.Range(0, 1000).Select(_ => Sample())];
        Assert.All(unserved[100..], output => Assert.Equal(40, output));

        while (Rig.Firmware.Loops[0].Experiment != null)
        {
            Sample();
            Rig.Firmware.Work();
        }

        Assert.Equal("done", Rig.Get("autotune.state"));
        Assert.Equal(2, Rig.Number("model.gain"), 0.1);
    }

    [Fact]
    public void Another_loop_is_tuned_by_its_number_and_only_one_at_a_time()
    {
        Plants.Plant plant = Vessel();
        plant.Start(1);
        Rig.Ok("hil on", "set loop2.sp 100 loop2.mode manual loop2.manual 40", "autotune loop2");

        Assert.StartsWith("state only one", Rig.Err("autotune"));
        Assert.StartsWith("state no autotune", Rig.Err("autotune abort 1"));
        while (Rig.Firmware.Loops[1].Experiment != null)
        {
            Rig.Hil(0, plant.Read(0));
            plant.Advance(Rig.Firmware.Loops[1].Output);
        }

        Assert.Equal(["done", "auto", "idle", "off"], "loop2.autotune.state loop2.mode autotune.state mode".Split(' ').Select(Rig.Get));
    }

    [Fact]
    public void An_outer_loop_is_tuned_through_its_inner_one()
    {
        Plants.Plant inner = Vessel(), outer = Vessel(("gain", 0.5), ("tau1", 900), ("tau2", 0), ("delay", 120), ("rest", 100), ("start", 7));
        inner.Start(1);
        outer.Start(1);
        Rig.Ok(
            "hil on",
            "set sp 100 out.bias 40 law mpc model.gain 2 model.tau1 120 model.tau2 15 model.delay 10 mpc.noise 0.01 mode auto",
            "set cascade.from 2 cascade.low 80 cascade.high 120 loop2.sp 7",
            "autotune 2");

        while (Rig.Firmware.Loops[1].Experiment != null)
        {
            inner.Advance(Rig.Hil(inner.Read(0), outer.Read(0)));
            outer.Advance(inner.Value);
        }

        Assert.Equal("done", Rig.Get("loop2.autotune.state"));
        Assert.Equal(0.5 * 40 / 100, Rig.Number("loop2.model.gain"), 0.02);
    }

    [Theory]
    [InlineData("set sp 1", "autotune 5", "syntax")]
    [InlineData("set sp 1", "autotune now", "syntax")]
    [InlineData("set sp 1", "autotune abort 1 1", "syntax")]
    [InlineData("set sp 1", "autotune abort", "state no autotune")]
    [InlineData("set sp 1", "set autotune.run on", "state autotune.run needs")]
    [InlineData("set sp 1", "set autotune.state done", "readonly")]
    [InlineData("set period 600", "autotune", "conflict autotune.timeout")]
    [InlineData("set cascade.from 2 loop2.mode manual", "autotune", "state switch the outer")]
    [InlineData("set loop2.cascade.from 1", "autotune", "state put the inner")]
    public void A_request_that_cannot_be_met_is_refused_with_the_cause(string before, string request, string refusal)
    {
        Rig.Ok("hil on", before);

        Assert.StartsWith(refusal, Rig.Err(request));
        Assert.Equal(["idle", "off"], "autotune.state mode".Split(' ').Select(Rig.Get));
    }

    [Fact]
    public void The_benchmark_run_tunes_itself_in_time_for_its_step()
    {
        Outcome outcome = Outcome.Of("autotune", "best");

        Assert.Null(outcome.Fault);
        Assert.InRange(outcome.Score.SettlingSeconds, 910, 960);
    }
}
