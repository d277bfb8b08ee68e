using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Parameters;

namespace Dwell.Cli.Tests;

public class TrainCommandTests
{
    [Fact]
    public void Training_gives_the_presets_model_to_the_last_digit()
    {
        var (status, model, progress) = Train("");
        var bench = new FirmwareBench();
        bench.LoadPreset("rca-spm");

        Assert.Equal(0, status);
        Assert.Contains("run 5 of 5", progress);
        Assert.Contains(model, line => line.StartsWith("apc.b1 0.00", StringComparison.Ordinal));
        Assert.All(model, line =>
        {
            Assert.Null(bench.Firmware.Settings.Find(line.Split(' ')[0], out ParameterBlock block, out int id));
            Assert.Equal(line.Split(' ')[1], block.Describe(id)!.Format(block.Values[id]));
        });
    }

    [Fact]
    public void A_model_trained_for_another_bath_and_virtual_period_loads_over_the_preset()
    {
        var (_, model, _) = Train("rca-spm --runs 2 --param bath.volume=50 --param power=9000 --set apc.tv=100");
        Scenario bath = Scenarios.Find("rca-spm").WithPlant("bath.volume", 50).WithPlant("power", 9000);

        Score score = Outcome.Of(bath, string.Join(' ', model), new FirmwareBench()).Score;

        Assert.Contains("apc.step 100", model);
        Assert.InRange(score.SettlingSeconds, 1400, 1900);
        Assert.InRange(score.Overshoot, 0, 1.1);
    }

    [Theory]
    [InlineData("--runs 0", 2, "--runs must be from 1 to 100")]
    [InlineData("kettle", 2, "no plant or benchmark")]
    [InlineData("--set law=pid", 2, "only the apc law")]
    [InlineData("ph-acetic", 2, "apc.tv must be")]
    [InlineData("--seconds 200", 1, "taught nothing")]
    [InlineData("--set limit.high=100", 1, "tripped")]
    public void A_training_that_cannot_work_prints_no_model_and_says_why(string arguments, int expected, string cause)
    {
        var (status, model, error) = Train(arguments);

        Assert.Equal(expected, status);
        Assert.Empty(model);
        Assert.Contains(cause, error);
    }

    private static (int Status, string[] Model, string Error) Train(string arguments)
    {
        using var scratch = new Scratch();
        var (status, output, error) = scratch.Run("train " + arguments);
        return (status, [.. output.Split(Environment.NewLine).Where(line => line is [not '#', ..])], error);
    }
}
