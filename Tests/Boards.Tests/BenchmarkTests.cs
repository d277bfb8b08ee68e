using Dwell.Plants.Benchmarks;

namespace Dwell.Boards.Tests;

/// <summary>The benchmarks through converter, bus, driver, law, modulator and pin, against the targets of the ideal runs.</summary>
public class BenchmarkTests
{
    [Fact]
    public void The_bath_settles_through_a_Pt100_and_an_SSR()
    {
        Score score = Run("rca-spm", BoardModel.Esp32).Score;
        Assert.InRange(score.SettlingSeconds, 1609, 1720);
        Assert.InRange(score.Overshoot, 0, 1.1);
    }

    [Fact]
    public void The_pH_tank_follows_its_steps_through_an_ADS1115_and_a_pump_with_1000_steps() =>
        Assert.InRange(Run("ph-acetic", BoardModel.Stm32).Score.Iae, 1.75, 11);

    [Fact]
    public void The_effusion_source_settles_through_a_thermocouple_and_an_SSR()
    {
        Score score = Run("effusion", BoardModel.Esp32S3).Score;
        Assert.InRange(score.SettlingSeconds, 96, 205);
        Assert.InRange(score.Overshoot, 0, 0.05);
    }

    [Fact]
    public void The_crystal_grower_rejects_its_load_through_a_gauge_and_an_analogue_demand()
    {
        Outcome outcome = Run("crystal", BoardModel.Esp32);
        Assert.InRange(outcome.LoadIae, 0.03, 0.8);
        Assert.InRange(outcome.Score.Overshoot, 0, 0.3);

        // One step of the gauge's converter: 62.5 µV of the 1.456 V that span 50 mm.
        Assert.Equal(0, outcome.LoadOffset, 0.0022);
    }

    private static Outcome Run(string name, BoardModel model)
    {
        Outcome outcome = Outcome.Of(Scenarios.Find(name), "", new BoardBench(new Board(model, new Flash())));
        TestContext.Current.SendDiagnosticMessage(
            $"{name}: settling {outcome.Score.SettlingSeconds} s, overshoot {outcome.Score.Overshoot:F4}, IAE {outcome.Score.Iae:F3}, load IAE {outcome.LoadIae:F3}");
        Assert.Null(outcome.Fault);
        return outcome;
    }
}
