using Dwell.Plants.Benchmarks;

namespace Dwell.Nano;

public class RandomSettingsTests
{
    [Theory]
    [MemberData(nameof(MemoryTests.Laws), MemberType = typeof(MemoryTests))]
    public void Any_accepted_settings_give_a_finite_demand_on_any_readings(string law)
    {
        var bench = new FirmwareBench();
        List<string> failures = [];
        for (int seed = 1; seed <= 600; seed++)
        {
            var trial = new RandomTrial(bench, law, seed);
            for (int k = 0; k < 400 && bench.Fault is null; k++)
            {
                Assert.InRange(trial.Step(), 0, 100);
            }

            if (bench.Fault is { } fault)
            {
                failures.Add($"{seed} {fault}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} seeds tripped: {string.Join(", ", failures.Take(20))}");
    }
}
