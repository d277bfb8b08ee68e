using Dwell.Plants;
using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Loops;

namespace Dwell.Runtime.Tests.Loops;

public class EnduranceTests
{
    [Fact]
    public void Four_loops_run_thirty_days_across_the_clocks_wrap_without_allocating_a_byte()
    {
        (string Preset, string Settings, float Setpoint, float Band)[] loops =
        [
            ("rca-spm", "period 1", 135, 0.3f), ("effusion", "law mpc", 1320, 0.1f), ("crystal", "law smith", 201, 0.05f), ("ph-acetic", "law titration disturbance 5", 7, 0.1f),
        ];
        var rig = new Rig();
        Plant[] plants = [.. loops.Select(loop => PlantCatalog.Create(loop.Preset))];
        foreach (var (i, (preset, settings, setpoint, _)) in loops.Index())
        {
            var source = new Rig();
            source.Ok("preset " + preset, FormattableString.Invariant($"set {settings} sp {setpoint}"));
            rig.Ok([.. source.Ask("dump loop1").SkipLast(1).Select(line => $"stage loop{i + 1}{line[5..]}"), $"stage loop{i + 1}.mode auto", "commit"]);
            plants[i].Parameters.Set("noise", 0.01);
            plants[i].Start(rig.Firmware.Loops[i].PeriodMs / 1000.0);
        }

        const int Seconds = 30 * 86_400;
        long allocated = 0;
        for (int second = 0; second < Seconds; second++)
        {
            allocated = second == 3600 ? GC.GetAllocatedBytesForCurrentThread() : allocated;
            Tick(rig.Firmware, plants, second);
        }

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        foreach (var (i, loop) in rig.Firmware.Loops.Index())
        {
            Assert.Equal(LoopMode.Auto, loop.Mode);
            Assert.Equal(Seconds * 1000L / loop.PeriodMs, loop.Samples);
            Assert.Equal(loops[i].Setpoint, plants[i].Value, loops[i].Band);
        }
    }

    private static void Tick(Firmware firmware, Plant[] plants, int second)
    {
        for (int i = 0; i < 5; i++)
        {
            firmware.Inputs[i].Value = i < 4 ? plants[i].Read(0) : plants[3].Read(1);
            firmware.Inputs[i].Valid = true;
            firmware.Inputs[i].TimeMs = second * 1000L;
        }

        firmware.Tick(unchecked((int)(second * 1000L)));
        for (int i = 0; i < 4; i++)
        {
            if (second * 1000L % firmware.Loops[i].PeriodMs == 0)
            {
                plants[i].Advance(firmware.Loops[i].Output);
            }
        }
    }
}
