using Dwell.Plants;
using Dwell.Plants.Linear;

namespace Dwell.Controllers.Tests.Linear;

/// <summary>Each expected value is the closed form of a step response.</summary>
public class LinearPlantTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(2)]
    [InlineData(45)]
    public void The_effusion_source_is_exact_at_any_step(double step) => AssertStepResponse(new EffusionPlant(), step, 200, 17.64,
        t => 8.19 * (1 - (527.23 * Math.Exp(-t / 527.23) - 69.88 * Math.Exp(-t / 69.88)) / (527.23 - 69.88)));

    [Fact]
    public void The_grower_integrates_behind_its_lag_and_delay() => AssertStepResponse(new CrystalPlant(), 3, 2000, 480,
        t => 0.9 * 12 / 345 / 60 * (t - 120 * (1 - Math.Exp(-t / 120))));

    [Fact]
    public void Eight_equal_lags_give_Erlangs_distribution() => AssertStepResponse(
        Unit([.. Enumerable.Range(1, 8).Select(i => ($"tau{i}", 1.0))]), 0.3, 20, 0,
        t => 1 - Math.Exp(-t) * Enumerable.Range(0, 8).Sum(n => Math.Pow(t, n) / Enumerable.Range(1, n).Aggregate(1.0, (a, b) => a * b)));

    [Fact]
    public void A_negative_lead_gives_an_inverse_response() => AssertStepResponse(
        Unit(("tau1", 1), ("tau2", 1), ("tau3", 1), ("lead", -1.1)), 0.1, 10, 0,
        t => 1 - Math.Exp(-t) * (1 + t + 2.1 * t * t / 2));

    [Fact]
    public void A_pair_oscillates() => AssertStepResponse(Unit(("pair.tau", 2), ("pair.damping", 0.6), ("delay", 0.25)), 0.1, 20, 0.25,
        t => 1 - Math.Exp(-0.3 * t) * (Math.Cos(0.4 * t) + 0.75 * Math.Sin(0.4 * t)));

    [Fact]
    public void A_very_fast_lag_does_not_spoil_a_very_slow_one() => AssertStepResponse(Unit(("tau1", 1e6), ("tau2", 1e-6)), 1000, 1e6, 1e-6,
        t => 1 - Math.Exp(-t / 1e6));

    [Theory]
    [InlineData(2)]
    [InlineData(0.1)]
    public void An_ARMAX_plant_follows_its_difference_equation(double step)
    {
        ArmaxPlant plant = ArmaxPlant.Recent();
        plant.Start(step);
        double[] y = new double[204];
        for (int k = 1; k < 200; k++)
        {
            y[k + 4] = 1.9482 * y[k + 3] - 0.79386 * y[k + 2] - 0.28465 * y[k + 1] + 0.13019 * y[k] + (k >= 10 ? 9.3174e-4 : 0);
            for (int i = 0; i < Math.Round(2 / step); i++)
            {
                plant.Advance(51);
            }

            Assert.Equal(1300 + y[k + 4], plant.Value, 1e-9);
        }
    }

    [Fact]
    public void A_delay_beyond_the_limit_is_refused() =>
        Assert.Contains("delay", Assert.Throws<ArgumentException>(() => Unit(("delay", 1e7)).Start(0.1)).Message);

    [Fact]
    public void A_loss_of_flux_reaches_the_gauge_as_a_ramp_after_the_travel()
    {
        var plant = new DepositionPlant();
        plant.Start(2);
        plant.Parameters.Set("yield", 0.9);
        while (plant.TimeSeconds < 600)
        {
            plant.Advance(50);
            Assert.Equal(500 - 50 * Math.Clamp((plant.TimeSeconds - 300) / 120, 0, 1), plant.Read(1), 1e-4);
        }
    }

    [Fact]
    public void The_thickness_follows_the_vapour_pressure()
    {
        var plant = new DepositionPlant();
        plant.Start(10);
        while (plant.TimeSeconds < 15_000)
        {
            plant.Advance(52);
        }

        Assert.Equal(500 * Math.Exp(310e3 / 8.31446 * (1 / 1573.15 - 1 / (1573.15 + 2 * 8.19))), plant.ThicknessNanometres, 1e-3);
    }

    private static GenericPlant Unit(params (string Name, double Value)[] parameters)
    {
        var plant = new GenericPlant("", 1, 0, 0, 0, 0, 0);
        foreach (var (name, value) in parameters)
        {
            plant.Parameters.Set(name, value);
        }

        return plant;
    }

    private static void AssertStepResponse(Plant plant, double step, double duration, double delay, Func<double, double> expected)
    {
        plant.Start(step);
        double start = plant.Value;
        while (plant.TimeSeconds < duration)
        {
            plant.Advance(plant.RestOutput + 1);
            Assert.Equal(plant.TimeSeconds > delay ? expected(plant.TimeSeconds - delay) : 0, plant.Value - start, 1e-9);
        }
    }
}
