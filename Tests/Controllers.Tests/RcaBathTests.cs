using Dwell.Plants.Bath;

namespace Dwell.Controllers.Tests;

public class RcaBathTests
{
    // From a separate double-precision implementation of the paper's equations.
    [Theory]
    [InlineData("kappa", 2.82e-4, 1609)]
    [InlineData("kappa", 2.04e-4, 1373)]
    [InlineData("kappa", 3.2e-4, 1761)]
    [InlineData("h0", 92.5, 1508)]
    [InlineData("h0", 55.5, 1730)]
    [InlineData("start", 100, 1114)]
    [InlineData("power", 5400, 1869)]
    public void Full_power_reaches_the_band_in_the_reference_time(string name, double value, double seconds)
    {
        RcaBath bath = Started(BathLiquid.Spm, (name, value));
        while (bath.Value < 133)
        {
            bath.Advance(100);
        }

        Assert.InRange(bath.TimeSeconds, seconds - 3, seconds + 3);
    }

    [Fact]
    public void Water_settles_where_the_heater_balances_the_loss()
    {
        RcaBath bath = Started(BathLiquid.Water);
        Run(bath, 25, 50_000);
        Assert.Equal(22.8 + 1500 / (2.82e-4 * 33.799 * 4186), bath.Value, 0.01);
    }

    [Theory]
    [InlineData(BathLiquid.Spm, 74 / 2.310)]
    [InlineData(BathLiquid.Apm, 145.8 / 4.186)]
    [InlineData(BathLiquid.Hpm, 181.8 / 4.186)]
    public void An_insulated_bath_rises_by_the_heat_of_reaction(BathLiquid liquid, double kelvin)
    {
        RcaBath bath = Started(liquid, ("kappa", 0), ("start", 150), ("boiling", 500), ("heater.delay", 0), ("bath.delay", 0));
        Run(bath, 0, 3000);
        Assert.Equal(150 + kelvin, bath.Value, 0.01);
    }

    [Fact]
    public void Hydration_is_over_in_about_a_hundred_seconds()
    {
        RcaBath bath = Started(BathLiquid.Water, ("kappa", 0), ("hydration", 60), ("heater.delay", 0), ("bath.delay", 0));
        Run(bath, 0, 100);
        Assert.Equal(22.8 + 0.95 * 60, bath.LiquidCelsius, 0.1);
    }

    [Fact]
    public void Each_batch_of_wafers_cools_the_liquid()
    {
        RcaBath bath = Started(
            BathLiquid.Water, ("kappa", 0), ("start", 80), ("dip.time", 100), ("dip.every", 1000), ("heater.delay", 0), ("bath.delay", 0));
        Run(bath, 0, 99);
        Assert.Equal(80, bath.LiquidCelsius);
        Run(bath, 0, 2000);
        Assert.Equal(72, bath.Value, 1e-3);
    }

    [Fact]
    public void Water_cannot_pass_its_boiling_point()
    {
        RcaBath bath = Started(BathLiquid.Water);
        Run(bath, 100, 10_000);
        Assert.InRange(bath.Value, 90, 100);
    }

    [Fact]
    public void The_pump_wanders_with_the_seed()
    {
        static double After(double wander, int seed)
        {
            RcaBath bath = Started(BathLiquid.Spm, ("pump.wander", wander), ("seed", seed));
            Run(bath, 100, 300);
            return bath.Value;
        }

        Assert.Equal(After(0.5, 1), After(0.5, 1));
        Assert.NotEqual(After(0.5, 1), After(0.5, 2));
        Assert.InRange(Math.Abs(After(0.5, 1) - After(0, 1)), 1e-3, 1);
    }

    private static RcaBath Started(BathLiquid liquid, params (string Name, double Value)[] changes)
    {
        var bath = new RcaBath(liquid);
        Array.ForEach(changes, change => bath.Parameters.Set(change.Name, change.Value));
        bath.Start(0.25);
        return bath;
    }

    private static void Run(RcaBath bath, double percent, double seconds)
    {
        for (int k = 0; k < 4 * seconds; k++)
        {
            bath.Advance(percent);
        }
    }
}
