using Dwell.Plants.Ph;

namespace Dwell.Controllers.Tests;

public class PhTankTests
{
    // From a separate double-precision implementation of the paper's equations.
    [Theory]
    [InlineData(4.5, 18.846)]
    [InlineData(7, 51.7147)]
    [InlineData(9, 52.0111)]
    [InlineData(11, 53.2285)]
    public void The_papers_tank_rests_at_the_reference_flows(double ph, double percent)
    {
        PhTank tank = Started(PhChemistry.Acetic, ("start", ph));
        Assert.Equal(percent, tank.RestOutput, 1e-3);
        tank.Advance(tank.RestOutput);
        Assert.Equal(ph, tank.Value, 1e-6);
    }

    // Textbook values: half-neutralised buffers sit at their pK, a strong pair at 7, and bicarbonate at (pK1 + pK2) / 2.
    [Theory]
    [InlineData(PhChemistry.Acetic, 0.1605, 4.745)]
    [InlineData(PhChemistry.Ammonia, 0.1605, 9.255)]
    [InlineData(PhChemistry.StrongAcid, 0.321, 7)]
    [InlineData(PhChemistry.Carbonate, 0.2, 8.34)]
    [InlineData(PhChemistry.Carbonate, 0.25, 6.35)]
    public void Each_chemistry_follows_its_titration_curve(PhChemistry chemistry, double molesPerLitreOfFeed, double ph)
    {
        PhTank tank = Started(chemistry);
        for (int k = 0; k < 300; k++)
        {
            tank.Advance(100 * 0.081 * molesPerLitreOfFeed / 0.05);
        }

        Assert.Equal(ph, tank.Value, 0.01);
    }

    [Fact]
    public void The_feed_flow_is_the_second_input()
    {
        PhTank tank = Started(PhChemistry.Acetic, ("flow.swing", 0.1));
        for (int k = 0; k < 80; k++)
        {
            Assert.Equal(0.081 * (1 + 0.1 * Math.Sin(Math.PI * k / 40)), tank.Read(1), 1e-8);
            tank.Advance(50);
        }
    }

    [Fact]
    public void Mixing_delay_shifts_the_response()
    {
        PhTank prompt = Started(PhChemistry.Acetic), late = Started(PhChemistry.Acetic, ("mixing.delay", 60));
        late.Advance(80);
        late.Advance(80);
        Assert.Equal(4.5, late.Value, 1e-6);
        late.Advance(80);
        Assert.Equal(prompt.Preview(80), late.Value, 1e-6);
    }

    [Fact]
    public void The_probe_lags_the_liquid()
    {
        // So small a tank steps at once.
        PhTank tank = Started(PhChemistry.Acetic, ("probe.lag", 30), ("volume", 0.001));
        tank.Advance(tank.SteadyOutput(5.5));
        Assert.Equal(5.5, tank.LiquidPh, 1e-6);
        Assert.Equal(5.5 - Math.Exp(-1), tank.Value, 0.01);
    }

    [Fact]
    public void A_start_that_no_pump_can_hold_is_refused() =>
        Assert.Contains("start pH", Assert.Throws<ArgumentException>(() => Started(PhChemistry.Acetic, ("start", 13))).Message);

    private static PhTank Started(PhChemistry chemistry, params (string Name, double Value)[] changes)
    {
        var tank = new PhTank(chemistry);
        Array.ForEach(changes, change => tank.Parameters.Set(change.Name, change.Value));
        tank.Start(30);
        return tank;
    }
}
