using Dwell.Runtime.Parameters;
using Dwell.Runtime.Storage;

namespace Dwell.Runtime.Tests.Field;

public class HalfAppliedTests
{
    [Theory]
    [InlineData(false, "manual", "none")]
    [InlineData(true, "off", "firmware")]
    public void Settings_that_fail_half_way_through_loading_start_no_loop(bool fails, string mode, string fault)
    {
        var storage = new MemoryStorage();
        var before = new Firmware();
        Store.Attach(before, storage);
        new Rig(before).Ok("set loop2.powerup manual loop2.manual 50", "save");

        var after = new Firmware();
        after.Add(new FailsOnce { Armed = fails });
        Store.Attach(after, storage);
        var rig = new Rig(after);
        Assert.Equal(mode, rig.Get("loop2.mode"));
        Assert.Equal(fault, rig.Get("fault"));
    }

    [Fact]
    public void A_request_that_throws_still_gets_its_closing_line()
    {
        var rig = new Rig();
        rig.Firmware.Add(new FailsOnce { Armed = true });
        Assert.Throws<InvalidOperationException>(() => rig.Ask("set mode manual"));
        Assert.StartsWith("err device", Assert.Single(rig.Drain()));
        Assert.Equal("off", rig.Get("mode"));
    }

    [Fact]
    public void A_change_that_finds_no_memory_is_refused_and_the_loop_runs_on()
    {
        var rig = new Rig();
        rig.Ok("set mode manual");
        rig.Firmware.Add(new NeedsTooMuch());
        Assert.Contains("not enough memory", rig.Err("set sp 5"));
        Assert.Equal(("0", "manual"), (rig.Get("sp"), rig.Get("mode")));
    }

    private sealed class NeedsTooMuch : Feature
    {
        public override Refusal? Check(Change change) => throw new InsufficientMemoryException();
    }

    private sealed class FailsOnce : Feature
    {
        public bool Armed { get; set; }

        public override void Apply(Change change)
        {
            if (Armed)
            {
                Armed = false;
                throw new InvalidOperationException();
            }
        }
    }
}
