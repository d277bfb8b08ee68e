using Dwell.Tests;

namespace Dwell.Nano;

public class ParityTests
{
    [Fact]
    public void Every_benchmark_gives_the_same_bits_on_nanoCLR() => AssertSame(NanoClr.Run("Tests/Nano", "Job=Parity"), Parity.Benchmarks);

    [Fact]
    public void Number_text_and_laws_at_random_settings_give_the_same_bits_on_nanoCLR() => AssertSame(NanoClr.Run("Tests/Nano", "Job=Stress"), print =>
    {
        Parity.Numbers(print);
        Parity.RandomLaws(print);
    });

    private static void AssertSame(string[] onNano, Action<Printer> run)
    {
        List<string> onDesktop = [];
        run(onDesktop.Add);
        string[] results = [.. onNano.Where(line => line[0] == '=')];

        Assert.True(onNano.Contains("job done"), string.Join('\n', onNano.TakeLast(20)));
        Assert.NotEmpty(onDesktop);
        Assert.True(onDesktop.SequenceEqual(results), string.Join('\n', onDesktop.Zip(results).Where(pair => pair.First != pair.Second)));
    }
}
