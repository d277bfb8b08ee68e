namespace Dwell.Runtime.Tests.Field;

public class PowerCutTests
{
    private readonly Site _site = ProfileTests.Firing(0);

    public PowerCutTests() => _site.Ok("set store.interval 10 prog1.power resume", "save");

    [Theory]
    [InlineData(100, 1)]
    [InlineData(255, 1)]
    [InlineData(355, 2)]
    public void With_the_policy_off_the_loop_stays_off_and_the_log_says_why(int cutSeconds, int segment)
    {
        _site.Ok("set prog1.power off powerup auto", "save");
        CutAfter(cutSeconds);
        _site.Run(20);
        Assert.Equal(("off", "power-cut", 0), (_site.Get("mode"), _site.Get("profile.state"), _site.Kiln.Demand));
        Assert.Contains($"prog1 segment {segment} cut by a power failure", _site.Events);
    }

    [Theory]
    [InlineData(101, 100)]
    [InlineData(251, 50)]
    [InlineData(259, 50)]
    public void Resuming_ramps_from_the_reading_and_soaks_for_what_was_left(int cutSeconds, int soakLeft)
    {
        CutAfter(cutSeconds);
        double reading = _site.Kiln.Temperature;
        _site.Run(11);
        Assert.Equal(reading + 10, _site.Number("sp"), 1e-3);
        Assert.Contains("resumed, ramping from the reading", _site.Events);
        _site.RunUntil("profile.state", "soak");
        Assert.InRange(_site.RunUntil("profile.segment", "2") + 1, soakLeft - 1, soakLeft);
    }

    [Fact]
    public void A_timed_ramp_resumes_at_its_own_slope()
    {
        CutAfter(355);
        double reading = _site.Kiln.Temperature;
        _site.Run(11);
        Assert.Equal(reading + 5, _site.Number("sp"), 1e-3);
    }

    [Fact]
    public void A_second_cut_on_the_way_back_keeps_the_time_soaked()
    {
        CutAfter(251);
        _site.Run(30);
        _site.PowerCycle(100);
        Assert.Equal(("ramp", "50"), (_site.Get("profile.state"), _site.Get("profile.soaked")));
    }

    [Fact]
    public void A_run_that_stayed_off_can_be_resumed_by_hand()
    {
        _site.Ok("set prog1.power off", "save");
        CutAfter(355);
        _site.Ok("profile resume");
        Assert.Equal(("auto", "2"), (_site.Get("mode"), _site.Get("profile.segment")));
    }

    [Fact]
    public void A_program_that_was_not_saved_as_it_ran_is_not_resumed()
    {
        _site.Ok("set prog1.seg1.target 120");
        CutAfter(50);
        Assert.Equal("off", _site.Get("mode"));
        Assert.Contains("not saved as it ran", _site.Events);
        Assert.Contains("no profile to resume", _site.Rig.Err("profile resume"));
    }

    [Theory]
    [InlineData("profile stop")]
    [InlineData("profile pause")]
    [InlineData("profile leave")]
    [InlineData("set mode manual")]
    [InlineData("hil on")]
    public void A_run_that_the_operator_took_over_is_not_resumed(string request)
    {
        _site.Ok("profile run 1");
        _site.Run(50);
        _site.Ok(request);
        _site.PowerCycle();
        Assert.Equal("off", _site.Get("mode"));
    }

    [Fact]
    public void A_tripped_or_finished_run_is_not_resumed()
    {
        CutAfter(451);
        Assert.Equal(("off", "idle"), (_site.Get("mode"), _site.Get("profile.state")));
        _site.Kiln.Override = 2000;
        CutAfter(2);
        Assert.Equal(("off", "limit-high"), (_site.Get("mode"), _site.Get("trip.cause")));
    }

    private void CutAfter(int seconds)
    {
        _site.Ok("profile run 1");
        _site.Run(seconds);
        _site.PowerCycle(200);
    }
}
