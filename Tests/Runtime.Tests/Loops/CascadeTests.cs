using Dwell.Plants.Benchmarks;
using Dwell.Plants.Linear;

namespace Dwell.Runtime.Tests.Loops;

public class CascadeTests
{
    private readonly Rig _rig = new();
    private readonly DepositionPlant _plant = new();

    public CascadeTests()
    {
        _rig.Ok("hil on", "preset effusion", "set " + Scenarios.Find("deposition").Settings);
        _plant.Start(2);
    }

    [Theory]
    [InlineData("imc")]
    [InlineData("mpc")]
    [InlineData("pid")]
    public void The_thickness_loop_finds_the_temperature_that_the_vapour_pressure_calls_for(string law)
    {
        Outcome outcome = Outcome.Of("deposition", law);

        // 550 nm at 90 % yield, by Clausius and Clapeyron.
        double celsius = 1 / (1 / 1573.15 - Math.Log(1.1 / 0.9) * 8.314462618 / 310_000) - 273.15;
        Assert.Null(outcome.Fault);
        Assert.True(outcome.Score.Settled);
        Assert.Equal(celsius, outcome.Trace.Run.Plant.Value, 0.1);
    }

    [Theory]
    [InlineData("imc")]
    [InlineData("mpc")]
    [InlineData("pid")]
    public void The_outer_loop_does_not_wind_up_while_the_inner_one_is_at_its_limit(string law)
    {
        _rig.Ok("set " + Scenarios.Find("deposition").FindVariant(law).Settings, "set out.max 50.3 break.time 0 mode auto loop2.sp 550 loop2.mode auto");
        _rig.Run(_plant, 20_000);
        Assert.InRange(_plant.ThicknessNanometres, 515, 520);

        _rig.Ok("set out.max 100");

        Assert.InRange(Enumerable.Range(0, 400).Select(_ => _rig.Run(_plant, 10)).Max(_ => _plant.ThicknessNanometres), 549, 558);
    }

    [Fact]
    public void Closing_the_outer_loop_leaves_the_inner_setpoint_where_it_is()
    {
        _rig.Ok("set sp 1310 mode auto loop2.law imc");
        _rig.Run(_plant, 2000);

        _rig.Ok(FormattableString.Invariant($"set loop2.sp {_plant.ThicknessNanometres} loop2.mode auto"));
        _rig.Run(_plant, 100);

        Assert.Equal(1310, _rig.Number("sp"), 0.01);
        Assert.Contains("outer loop", _rig.Err("set sp 1305"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_trip_of_the_outer_loop_takes_the_inner_one_with_it()
    {
        _rig.Ok("set mode auto loop2.law imc loop2.mode auto");
        _rig.Run(_plant, 100);

        Assert.Equal("0 0", _rig.Ok("hil 1300 nan"));
        Assert.Equal(["cascade", "sensor", "sensor"], new[] { _rig.Get("fault"), _rig.Get("loop2.fault"), _rig.Get("trip.cause") });
    }
}
