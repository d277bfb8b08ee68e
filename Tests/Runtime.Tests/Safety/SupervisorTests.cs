using Dwell.Runtime.Loops;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Tests.Safety;

public class SupervisorTests
{
    private readonly Rig _rig = new();

    [Theory]
    [InlineData("manual", 151, "limit-high")]
    [InlineData("auto", 151, "limit-high")]
    [InlineData("manual", -1, "limit-low")]
    [InlineData("auto", float.NaN, "sensor")]
    [InlineData("manual", 2e9f, "sensor-range")]
    public void A_trip_latches_names_its_cause_and_leaves_the_loop_off(string mode, float reading, string cause)
    {
        _rig.Ok("hil on", $"set limit.low 0 limit.high 150 sp 100 manual 40 mode {mode}");
        Assert.True(_rig.Hil(20) > 0);

        Assert.Equal(0, _rig.Hil(reading));
        Assert.Contains(cause, _rig.Err("ack"), StringComparison.Ordinal);
        Assert.Equal(0, _rig.Hil(20));
        Assert.Contains(cause, _rig.Err("set mode auto"), StringComparison.Ordinal);
        Assert.Contains(_rig.Ask("status"), line => line.Contains($"fault={cause} (", StringComparison.Ordinal));
        Assert.Contains(_rig.Ask("events"), line => line.StartsWith($"1 loop1 trip {cause}", StringComparison.Ordinal));
        _rig.Ok("ack");
        Assert.Equal(0, _rig.Hil(20));
        Assert.Equal(["none", "off"], new[] { _rig.Get("fault"), _rig.Get("mode") });
    }

    [Fact]
    public void A_preset_or_defaults_does_not_clear_a_trip()
    {
        _rig.Ok("hil on", "set mode auto", "hil nan", "preset effusion", "defaults");

        Assert.Equal("sensor", _rig.Get("fault"));
    }

    [Fact]
    public void A_tripped_cooler_goes_to_its_safe_output()
    {
        _rig.Ok("hil on", "set pid.kp -2 out.safe 100 mode auto", "hil 0");

        Assert.Equal(100, _rig.Hil(float.NaN));
        _rig.Ok("hil 0", "ack");
        Assert.Equal(0, _rig.Hil(0));
    }

    [Fact]
    public void The_deviation_alarm_waits_for_the_start_up_and_clears_with_hysteresis()
    {
        _rig.Ok("hil on", "set sp 100 alarm.deviation 10 alarm.hysteresis 20 alarm.rate 0 mode auto");

        Assert.Equal("none none none deviation deviation none", Alarms(20, 85, 95, 111, 108.5f, 107.5f));
        _rig.Ok("set sp 200");
        Assert.Equal("none none deviation", Alarms(110, 195, 180));
    }

    [Fact]
    public void The_rate_alarm_sees_a_ramp_and_can_trip()
    {
        _rig.Ok("hil on", "set alarm.rate 1 alarm.trip on manual 10 mode manual");
        Alarms([.. Enumerable.Range(0, 100).Select(k => 0.9f * k)]);
        Assert.Equal("none", _rig.Get("fault"));

        Alarms([.. Enumerable.Range(0, 20).Select(k => 90 + 1.2f * k)]);

        Assert.Equal("rate", _rig.Get("fault"));
    }

    [Fact]
    public void The_dose_cap_holds_in_manual_mode_and_frees_as_the_window_passes()
    {
        _rig.Ok("hil on", "set dose.limit 30 dose.window 400 manual 50 mode manual");

        Assert.Equal(30 * 100, Enumerable.Range(0, 100).Sum(k => _rig.Hil(k % 2)));
        Assert.Contains("dose", _rig.Err("ack"), StringComparison.Ordinal);
        Alarms(new float[400]);
        _rig.Ok("ack");
    }

    [Fact]
    public void A_demand_that_is_not_finite_trips()
    {
        _rig.Ok("hil on", "set manual 10 mode manual", "hil 20");
        _rig.Firmware.Loops[0].Experiment = new Broken(() => float.NaN);

        Assert.Equal(0, _rig.Hil(20));
        Assert.Equal("demand", _rig.Get("fault"));
    }

    [Fact]
    public void An_experiment_takes_over_a_steady_loop_at_its_next_sample()
    {
        _rig.Ok("hil on", "set sp 20 out.bias 40 mode auto", "hil 20", "hil 20", "hil 20");
        _rig.Firmware.Loops[0].Experiment = new Broken(() => 7);

        Assert.Equal(7, _rig.Hil(20));
    }

    [Fact]
    public void An_exception_in_a_tick_stops_every_loop()
    {
        _rig.Ok("set manual 10 mode manual loop2.manual 10 loop2.mode manual");
        Tick(0);
        _rig.Firmware.Loops[1].Experiment = new Broken(() => throw new InvalidOperationException());

        Tick(1000);

        Assert.Equal(["firmware", "0", "0", "open"], "fault out loop2.out relay".Split(' ').Select(_rig.Get));
    }

    [Fact]
    public void Late_ticks_cause_no_drift_and_a_run_of_missed_samples_trips()
    {
        _rig.Ok("set manual 10 mode manual overrun.limit 5");
        for (int clock = 0; clock < 100_000; clock += 370)
        {
            Tick(clock);
        }

        Assert.Equal(100, _rig.Firmware.Loops[0].Samples);
        Tick(103_100);
        Tick(104_000);
        Assert.Equal(["3", "none", "closed"], "overruns fault relay".Split(' ').Select(_rig.Get));
        Tick(110_000);
        Assert.Equal(["8", "overrun", "open"], "overruns fault relay".Split(' ').Select(_rig.Get));
    }

    [Fact]
    public void A_silent_host_trips_the_loops_after_its_timeout()
    {
        _rig.Ok("set manual 10 mode manual host.timeout 5");
        for (int second = 0; second <= 14; second++)
        {
            Tick(1000 * second);
            Assert.Equal(second < 14 ? Fault.None : Fault.HostTimeout, _rig.Firmware.Loops[0].Fault);
            if (second is 4 or 8)
            {
                _rig.Get("pv");
            }
        }
    }

    [Fact]
    public void An_input_that_stops_being_given_goes_stale()
    {
        _rig.Ok("hil on", "set loop2.manual 10 loop2.mode manual", "hil 1 2");

        Assert.Equal(["0 10", "0 10", "0 10", "0 10", "0 10", "0 10", "0 0"], Enumerable.Range(0, 7).Select(_ => _rig.Ok("hil 1")));
        Assert.Equal("sensor-stale", _rig.Get("loop2.fault"));
    }

    private string Alarms(params float[] readings) => string.Join(' ', readings.Select(reading =>
    {
        _rig.Hil(reading);
        return _rig.Get("alarm");
    }));

    private void Tick(int clockMs)
    {
        foreach (var input in _rig.Firmware.Inputs)
        {
            (input.Valid, input.Value, input.TimeMs) = (true, clockMs % 7, clockMs);
        }

        _rig.Firmware.Tick(clockMs);
    }

    private sealed class Broken(Func<float> output) : IExperiment
    {
        public float Output(float reading, float applied) => output();

        public void Stopped(Fault cause)
        {
        }
    }
}
