using System.Globalization;
using System.Text.Json.Nodes;

namespace Dwell.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_bath_run_prints_the_papers_figures_and_leaves_a_plot_and_a_CSV()
    {
        var (status, output, error) = Run("rca-spm");

        Assert.Equal((0, ""), (status, error));
        Assert.Matches(@"settling.*overshoot.*IAE.*\s+apc +1\d\d\d.*\s+paper +1639 +0\.54", output);
        Assert.Equal("PNG", System.Text.Encoding.ASCII.GetString(File.ReadAllBytes(_scratch["rca-spm.png"]), 1, 3));
        Assert.Equal(1 + 4 * 7546, File.ReadLines(_scratch["rca-spm.csv"]).Count());
    }

    [Fact]
    public void The_figures_of_each_law_follow_from_its_columns_in_the_CSV()
    {
        JsonArray runs = JsonNode.Parse(Run("effusion --law imc,PID --json").Output)!["runs"]!.AsArray();
        string[][] table = [.. File.ReadLines(_scratch["effusion.csv"]).Select(line => line.Split(','))];

        Assert.Equal(["imc", "pid"], runs.Select(run => (string)run!["law"]!));
        foreach (JsonNode? run in runs)
        {
            int column = Array.IndexOf(table[0], $"{run!["law"]}.pv");
            double[] errors = [.. table.Skip(1).Select(row => double.Parse(row[column], CultureInfo.InvariantCulture) - 1320)];
            Assert.Equal(2 * (Array.FindLastIndex(errors, error => Math.Abs(error) > 0.4) + 1), (double)run["settling"]!);
            Assert.Equal(Math.Max(0, errors.Max()), (double)run["overshoot"]!, 1e-3);
            Assert.Equal(2 * errors.Skip(1).Sum(Math.Abs), (double)run["iae"]!, 0.2);
        }
    }

    [Fact]
    public void Overrides_reach_the_plant_and_the_firmware_and_hide_the_papers_figures()
    {
        Run("generic -p gain=4 -p start=0 --set sp=20 --seconds 5000");

        // 40 % holds the start, and 20 K more takes 20 / 4 %.
        Assert.Equal(45, double.Parse(File.ReadLines(_scratch["generic.csv"]).Last().Split(',')[3], CultureInfo.InvariantCulture), 0.01);
        Assert.DoesNotContain("paper", Run("rca-spm --no-files -p kappa=3e-4").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_trip_fails_the_run_and_keeps_its_files()
    {
        var (status, _, error) = Run("effusion --set limit.high=1310");

        Assert.Equal(1, status);
        Assert.Contains("limit-high", error, StringComparison.Ordinal);
        Assert.True(File.Exists(_scratch["effusion.csv"]));
    }

    [Theory]
    [InlineData("", "name a plant")]
    [InlineData("kettle", "rca-spm")]
    [InlineData("effusion --law fuzzy", "imc")]
    [InlineData("effusion -p mass=1", "tau1")]
    [InlineData("effusion -p gain=1,5", "finite number")]
    [InlineData("effusion -p tau1=-1", "tau1")]
    [InlineData("effusion -p gain", "NAME=VALUE")]
    [InlineData("effusion --set out.max=200", "0..100")]
    [InlineData("effusion --seconds 1e9", "ten million")]
    [InlineData("crystal --law imc", "integrating")]
    public void Wrong_usage_is_named_and_writes_nothing(string arguments, string cause)
    {
        var (status, output, error) = Run(arguments);

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(_scratch[""]));
    }

    private (int Status, string Output, string Error) Run(string arguments) => _scratch.Run($"simulate {arguments} --out @.");
}
