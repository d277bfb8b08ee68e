using System.Reflection;
using Dwell.Plants.Benchmarks;

namespace Dwell.Nano;

public class RandomSettingsTests
{
    [Theory]
    [MemberData(nameof(MemoryTests.Laws), MemberType = typeof(MemoryTests))]
    public void Any_accepted_settings_keep_demand_and_state_finite_on_any_readings(string law)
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

            if ((bench.Fault ?? NotFinite(bench.Firmware.Loops[0].Law, "law")) is { } fault)
            {
                failures.Add($"{seed} {fault}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} seeds failed: {string.Join(", ", failures.Take(20))}");
    }

    /// <summary>The path to the first NaN or infinity that an object holds, or null.</summary>
    private static string? NotFinite(object? value, string path) => value switch
    {
        float single => float.IsFinite(single) ? null : path,
        double number => double.IsFinite(number) ? null : path,
        null or ValueType => null,
        Array array => array.Cast<object?>().Select(element => NotFinite(element, path)).FirstOrDefault(found => found is not null),
        _ => value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Select(field => NotFinite(field.GetValue(value), $"{path}.{field.Name}")).FirstOrDefault(found => found is not null),
    };
}
