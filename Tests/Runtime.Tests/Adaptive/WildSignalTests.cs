using Dwell.Runtime.Parameters;

namespace Dwell.Runtime.Tests.Adaptive;

public class WildSignalTests
{
    [Theory]
    [InlineData("rca-spm", "period 4", 135)]
    [InlineData("rca-spm", "period 4 apc.b1 0 apc.ny 3 apc.nu 2", 135)]
    [InlineData("ph-acetic", "law gmv", 7)]
    [InlineData("ph-acetic", "law gmv tank.doses acid tank.ka 1e-12 gmv.q 0", 7)]
    [InlineData("ph-acetic", "law titration", 7)]
    [InlineData("ph-acetic", "law titration titration.lag 100 titration.delay 100 titration.carbonate 0.1 tank.feed 0", 7)]
    public void Any_readings_give_a_finite_demand_and_a_model_that_loads_again(string preset, string settings, int setpoint)
    {
        var random = new Random(1);
        var rig = new Rig();
        rig.Ok("hil on", "preset " + preset, "set " + settings);
        rig.Ok($"set sp {setpoint} mode auto limit.low -1e6 limit.high 1e6 frozen.time 0 break.time 0 runaway.time 0 short.time 0 dose.limit 0");
        ParameterBlock loop = rig.Firmware.Settings.Loop(1);

        for (int stretch = 0; stretch < 200; stretch++)
        {
            float Wild(double size) => (float)(size * (2 * random.NextDouble() - 1));
            double swing = Math.Pow(10, random.Next(-4, 6)), flow = random.Next(3) == 0 ? 0 : Math.Pow(10, random.Next(-30, 10));
            float level = Wild(swing);
            for (int k = 0; k < 100; k++)
            {
                rig.Firmware.Hil.Step([setpoint + level + Wild(swing * (stretch % 2)), Wild(flow)]);
            }

            Assert.Equal("none", rig.Get("fault"));
            rig.Ok($"set out.max {99 + stretch % 2}");
            Assert.All(Enumerable.Range(155, 85), id => Assert.True(loop.Describe(id)?.Accepts(loop.Values[id]) ?? true, $"{id}: {loop.Values[id]}"));
        }
    }
}
