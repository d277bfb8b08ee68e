namespace Dwell.Runtime.Tests.Field;

public class ProfileTests
{
    private readonly Site _site = Firing(0);

    /// <summary>From 20 °C: 200 s up to 220, 100 s there, 100 s down to 170, 50 s there.</summary>
    internal static Site Firing(long clockMs)
    {
        var site = new Site(clockMs: clockMs);
        site.Ok(Site.Tuning, "segment 1 1 220 rate 60 soak 100", "segment 1 2 170 ramp 100 soak 50");
        return site;
    }

    [Theory]
    [InlineData(0)]
    [InlineData((1L << 31) - 10_000)]
    [InlineData((1L << 32) - 10_000)]
    [InlineData((10L << 32) - 250_000)]
    public void The_setpoint_follows_the_program_to_the_second_whatever_the_clock(long clockMs)
    {
        Site site = Firing(clockMs);
        site.Ok("profile run 1");
        for (int t = 0; t < 450; t++)
        {
            site.Run(1);
            Assert.Equal(t < 200 ? 20 + t : t < 300 ? 220 : t < 400 ? 220 - 0.5 * (t - 300) : 170, site.Number("sp"), 1e-3);
            Assert.Equal(t is < 200 or (>= 300 and < 400) ? "ramp" : "soak", site.Get("profile.state"));
        }

        Assert.Equal(1, site.Number("profile.left"), 1e-3);
        site.Run(1);
        Assert.Equal(("completed", "off", 0, false), (site.Get("profile.state"), site.Get("mode"), site.Kiln.Demand, site.Kiln.RelayClosed));
    }

    [Fact]
    public void Times_that_are_not_whole_periods_do_not_add_up_to_an_error()
    {
        _site.Ok("segment 2 1 21 ramp 1.25 soak 1.25", "set prog2.passes 100", "profile run 2");
        Assert.Equal(250, _site.RunUntil("profile.state", "completed"));
    }

    [Fact]
    public void A_slow_ramp_at_a_high_setpoint_does_not_stall_in_rounding()
    {
        _site.Ok("set sp 900 period 0.01", "segment 2 1 901 rate 0.01", "set prog2.start sp", "hil on", "profile run 2");
        for (int sample = 0; sample <= 60_000; sample++)
        {
            _site.Firmware.Hil.Step([900]);
        }

        Assert.Equal(900.1, _site.Number("sp"), 1e-4);
    }

    [Fact]
    public void Eight_programs_hold_sixteen_segments_each_and_run_on_any_loop()
    {
        for (int i = 0; i < 8 * 16; i++)
        {
            _site.Ok($"segment {i / 16 + 1} {i % 16 + 1} {i} soak 2");
        }

        _site.Ok("profile run 8 4", "profile run 3 2");
        _site.Run(32);
        Assert.Equal(("127", "47", "idle"), (_site.Get("loop4.sp"), _site.Get("loop2.sp"), _site.Get("profile.state")));
        Assert.Equal("prog8 seg16.target=127 seg16.rate=0 seg16.ramp=0 seg16.soak=2", _site.Rig.Ask("profile show 8")[16]);
    }

    [Fact]
    public void Later_passes_begin_at_the_segment_given_and_hold_keeps_the_last_target()
    {
        _site.Ok("set prog1.passes 3 prog1.repeat.from 2 prog1.end hold", "profile run 1");
        Assert.Equal(450 + 2 * 150, _site.RunUntil("profile.state", "completed"));
        Assert.Equal(("auto", "170", "3"), (_site.Get("mode"), _site.Get("sp"), _site.Get("profile.pass")));
        _site.Ok("set sp 50");
    }

    [Theory]
    [InlineData("both", 200, 530)]
    [InlineData("both", 240, 530)]
    [InlineData("below", 200, 530)]
    [InlineData("below", 240, 450)]
    [InlineData("above", 200, 450)]
    public void Holdback_stops_the_soak_while_the_reading_is_away(string side, float reading, int seconds)
    {
        _site.Ok("set prog1.holdback 15 prog1.holdback.side " + side, "profile run 1");
        int t = 0;
        for (; _site.Get("profile.state") != "completed"; t++)
        {
            _site.Kiln.Override = t is >= 210 and < 290 ? reading : t == 0 ? 20 : _site.Number("sp");
            _site.Run(1);
            Assert.Equal(seconds > 450 && t is >= 210 and < 290, _site.Get("profile.state") == "holdback");
        }

        Assert.Equal(seconds, t - 1);
    }

    [Fact]
    public void Holdback_keeps_a_ramp_within_reach_of_a_weak_heater()
    {
        _site.Ok("set out.max 25 prog1.holdback 5", "profile run 1");
        while (_site.Get("profile.segment") == "1")
        {
            _site.Run(1);
            Assert.InRange(_site.Number("sp") - _site.Number("pv"), -10, 6.01);
        }

        // At 25 % the kiln needs 200 ln(250/55) = 303 s to come within 5 K of 220 °C.
        Assert.InRange(_site.ClockMs / 1000, 403, 480);
    }

    [Theory]
    [InlineData("profile pause", "profile resume")]
    [InlineData("set mode manual", "set mode auto")]
    public void A_pause_holds_the_setpoint_and_the_clock(string pause, string resume)
    {
        _site.Ok("profile run 1");
        _site.Run(51);
        _site.Ok(pause);
        _site.Run(70);
        Assert.Equal(("paused", "70"), (_site.Get("profile.state"), _site.Get("sp")));
        _site.Ok(resume);
        Assert.Equal(399, _site.RunUntil("profile.state", "completed"));
    }

    [Fact]
    public void Skip_begins_the_next_segment_from_the_present_setpoint()
    {
        _site.Ok("profile run 1");
        _site.Run(51);
        _site.Ok("profile skip");
        _site.Run(50);
        Assert.Equal(120, _site.Number("sp"), 1e-3);
        _site.Ok("profile skip");
        Assert.Equal(("off", 0), (_site.Get("mode"), _site.Kiln.Demand));
        Assert.Contains("segment 2 skipped", _site.Events);
        Assert.Equal("stopped", _site.Get("profile.state"));
    }

    [Fact]
    public void A_soak_can_be_lengthened_while_it_runs()
    {
        _site.Ok("profile run 1");
        _site.Run(250);
        _site.Ok("set prog1.seg1.soak 160");
        Assert.Equal(260, _site.RunUntil("profile.state", "completed"));
    }

    [Theory]
    [InlineData("profile stop", "stopped", "off", "stopped on request")]
    [InlineData("stop", "stopped", "off", "stopped on request")]
    [InlineData("defaults", "stopped", "off", "stopped on request")]
    [InlineData("profile leave", "stopped", "auto", "stopped on request")]
    [InlineData("set alarm.rate 0.1 alarm.block off alarm.trip on", "tripped", "off", "ended by the trip")]
    public void A_run_that_ends_early_says_why_and_is_never_completed(string cause, string state, string mode, string words)
    {
        _site.Ok("profile run 1");
        _site.Run(50);
        _site.Ok(cause);
        _site.Run(600);
        Assert.Contains("profile.state=" + state, _site.Rig.Ask("status")[1]);
        Assert.Equal(mode, _site.Get("mode"));
        Assert.Contains("prog1 segment 1 " + words, _site.Events);
        Assert.DoesNotContain("completed", _site.Events);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void A_sensor_that_falls_out_during_a_ramp_trips_the_loop(int holdback)
    {
        _site.Ok($"set prog1.seg1.rate 3 prog1.holdback {holdback}", "profile run 1");
        _site.Run(1500);
        for (int t = 0; t < 1200; t++)
        {
            _site.Kiln.Override = (float)(20 + 75 * Math.Exp(-t / 60.0));
            _site.Run(1);
        }

        Assert.Equal(("runaway", "tripped", 0), (_site.Get("fault"), _site.Get("profile.state"), _site.Kiln.Demand));
    }

    [Fact]
    public void The_end_of_a_program_on_an_outer_loop_switches_the_inner_one_off_too()
    {
        _site.Ok("set cascade.from 2 cascade.high 300 mode auto", "segment 2 1 100 soak 20", "profile run 2 2");
        _site.RunUntil("loop2.profile.state", "completed");
        Assert.Equal(("off", 0), (_site.Get("mode"), _site.Kiln.Demand));
    }

    [Fact]
    public void An_endless_program_of_empty_segments_does_not_hang_a_sample()
    {
        _site.Ok("segment 2 1 30", "set prog2.passes 0", "profile run 2");
        _site.Run(10);
        Assert.InRange(_site.Number("profile.pass"), 10, 41);
    }

    [Theory]
    [InlineData("", "profile run 2", "prog2.segments is 0")]
    [InlineData("", "profile run 9", "programs 1 to 8")]
    [InlineData("", "profile run 1 5", "loops 1 to 4")]
    [InlineData("", "profile", "usage")]
    [InlineData("", "profile none", "usage")]
    [InlineData("", "profile skip", "no profile is running")]
    [InlineData("", "profile resume", "no profile to resume")]
    [InlineData("", "segment 1 4 100", "this program has 2")]
    [InlineData("", "segment 1 3 100 rate 1 ramp 5", "both a rate and a ramp time")]
    [InlineData("", "segment 1 3 100 soak -1", "prog1.seg3.soak takes 0..")]
    [InlineData("", "segment 1 3 100 saok 1", "seg3.soak")]
    [InlineData("", "set profile.command run mode manual", "needs mode auto")]
    [InlineData("set limit.high 200", "profile run 1", "prog1.seg1.target 220 is outside")]
    [InlineData("set prog1.repeat.from 3", "profile run 1", "repeat.from")]
    [InlineData("set cascade.from 2", "profile run 1", "inner loop")]
    [InlineData("profile run 1", "profile run 1", "a profile is running")]
    [InlineData("profile run 1", "set sp 30", "comes from the profile")]
    [InlineData("profile run 1", "set prog1.seg2.target 5000", "prog1.seg2.target 5000 is outside")]
    [InlineData("profile run 1", "set prog1.segments 0", "too few")]
    [InlineData("lock 1234", "profile run 1", "locked")]
    public void A_bad_request_names_its_cause_and_changes_nothing(string before, string request, string words)
    {
        _site.Ok(before == "" ? "version" : before);
        string[] listed = _site.Rig.Ask("list all");
        Assert.Contains(words, _site.Rig.Err(request));
        Assert.Equal(listed, _site.Rig.Ask("list all"));
    }

    [Fact]
    public void The_lock_does_not_block_stopping_a_profile()
    {
        _site.Ok("profile run 1", "lock 1234", "profile stop");
        Assert.Equal("off", _site.Get("mode"));
    }

    [Fact]
    public void A_dump_staged_on_another_board_brings_the_programs()
    {
        var other = new Site();
        other.Ok([.. _site.Dump().Select(line => "stage " + line), "commit"]);
        Assert.Equal("prog1 seg2.target=170 seg2.rate=0 seg2.ramp=100 seg2.soak=50", other.Rig.Ask("profile show 1")[2]);
        Assert.Equal(_site.Dump(), other.Dump());
    }
}
