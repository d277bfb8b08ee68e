using System.Text.Json;

namespace Dwell.Cli.Tests;

public class DesignCommandTests
{
    [Fact]
    public void The_papers_points_give_its_coefficients_and_a_PD_in_seconds()
    {
        var (status, output, error) = Design("--at-180 0.1624 0.1832 --at-90 0.001 31.2984 --time-unit min --steps 1");

        Assert.Equal(0, status);
        Assert.Contains("a 65.567, b 31.881, c 0.00031119, L 7.6878 min", output);
        Assert.Contains("pid.kp 2.0735 pid.ti 0 pid.td 123.4", output);
        Assert.Contains("offset", error);
    }

    [Theory]
    [InlineData(2, 120, 15, 10)]
    [InlineData(-2, 120, 0, 900)]
    public void A_second_order_model_is_recovered(double gain, double tau1, double tau2, double delay)
    {
        JsonElement result = Json($"--gain {gain} --tau {tau1} {tau2} --delay {delay}");

        // With one lag, eq 8 has a double root, and its solution only half the digits.
        Assert.Equal(1, result.GetProperty("delay").GetDouble() / delay, 1e-5);
        Assert.Equal((tau1 + tau2) / (2 * gain * delay), result.GetProperty("kp").GetDouble(), 1e-6);
        Assert.Equal(1, result.GetProperty("tiSeconds").GetDouble() / (tau1 + tau2), 1e-5);
        Assert.Equal(tau1 * tau2 / (tau1 + tau2), result.GetProperty("tdSeconds").GetDouble(), 1e-6);
    }

    [Fact]
    public void The_growers_true_critical_frequency_is_found() =>
        Assert.Equal(0.15807, Json("--gain 0.031304 --tau 2 --delay 8 --integrating --time-unit min").GetProperty("omegaC").GetDouble(), 5e-6);

    [Fact]
    public void Four_equal_lags_reach_half_a_turn_at_their_corner()
    {
        JsonElement result = Json("--gain 1 --tau 10 10 10 10");

        Assert.Equal(0.1, result.GetProperty("omegaC").GetDouble(), 1e-9);
        Assert.Equal(0.25, result.GetProperty("gainC").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("", 2, "give either")]
    [InlineData("--at-180 1 1", 2, "give either")]
    [InlineData("--at-180 1 1 --at-90 0.1 2 --delay 3", 2, "give either")]
    [InlineData("--at-180 1 1 --at-90 2 2", 2, "must be below")]
    [InlineData("--at-180 1 -1 --at-90 0.1 2", 2, "the gain of --at-180")]
    [InlineData("--gain 0 --tau 1 --delay 1", 2, "--gain")]
    [InlineData("--gain 1 --tau -1 --delay 1", 2, "--tau")]
    [InlineData("--gain 1 --tau 1 --delay 1 --reverse", 2, "does not go with")]
    [InlineData("--gain 1 --tau 1 --delay 1 --steps 99", 2, "--steps")]
    [InlineData("--gain 1 --tau 10 1", 1, "never reaches")]
    [InlineData("--gain 1 --delay 1", 1, "at least one lag")]
    [InlineData("--at-180 1 5 --at-90 0.1 1", 1, "no second-order model")]
    public void Bad_input_is_refused_with_the_cause(string arguments, int expected, string cause)
    {
        var (status, output, error) = Design(arguments);

        Assert.Equal((expected, ""), (status, output));
        Assert.Contains(cause, error);
    }

    private static JsonElement Json(string arguments) => JsonElement.Parse(Design(arguments + " --json").Output);

    private static (int Status, string Output, string Error) Design(string arguments)
    {
        using var scratch = new Scratch();
        return scratch.Run("design " + arguments);
    }
}
