using Dwell.Drivers;
using Dwell.Runtime.Io;

namespace Dwell.Runtime.Tests.Io;

public class InputTests : WiredTest
{
    [Fact]
    public void Every_sensor_fault_has_a_name() =>
        Assert.Equal(Enum.GetValues<SensorFault>().Length, InputParameters.FaultNames.Split('|').Length);

    [Theory]
    [InlineData("max31855", 1200, 0.2), InlineData("max31856", -123.5, 0.01), InlineData("max31865", 135, 0.02)]
    public void A_converter_gives_the_loop_its_temperature(string type, double celsius, double tolerance)
    {
        Board.Chip().Celsius = celsius;
        Rig.Ok("set in1.type " + type);
        Run(1.5);

        Assert.Equal(celsius, Rig.Number("pv"), tolerance);
        Assert.Equal("none", Rig.Get("in1.fault"));
    }

    // Type K gives 41.276 mV at 1000 °C and 1.000 mV at 25 °C. An ideal probe gives 177.48 mV at pH 4 and 25 °C.
    [Theory]
    [InlineData("adc", 1.2, 1.2, 0.001)]
    [InlineData("adc in1.signal 4-20ma in1.scale.low 600 in1.scale.high 1400", 1.2, 1000, 0.5)]
    [InlineData("ads1115 in1.signal 4-20ma in1.shunt 150", 2.4, 75, 0.01)]
    [InlineData("ads1115 in1.signal 0-10v", 0.5, 25, 0.01)]
    [InlineData("ads1115 in1.signal 2-10v in1.divider 4", 1, 25, 0.01)]
    [InlineData("adc in1.signal 0-10v in1.waive.under on", 0, 7.5, 0.01)]
    [InlineData("ads1115 in1.signal thermocouple in1.range 0.256v in1.channel a0-a1", 0.040276, 1000, 0.2)]
    [InlineData("ads1115 in1.signal ph in1.amp.zero 1500 in1.amp.gain -3", 0.96756, 4, 0.002)]
    [InlineData("ads1115 in1.cal.gain 200 in1.cal.offset -50", 1, 150, 0.01)]
    public void A_voltage_becomes_the_process_value(string type, double volts, double expected, double tolerance)
    {
        Board.Levels[FakeBoard.AdcPin] = Board.Ads1115.Volts[0] = volts;
        Rig.Ok("set in1.type " + type);
        Run(1.5);

        Assert.Equal(expected, Rig.Number("pv"), tolerance);
    }

    [Fact]
    public void Inputs_are_read_at_their_interval_and_never_two_in_a_tick()
    {
        Rig.Ok("set in1.type max31855 in2.type max31855 in3.type max31855 in3.interval 0.5");
        Run(1);
        FakeSpiChip[] chips = [Board.Chip(5), Board.Chip(15), Board.Chip(2)];
        int[] before = [.. chips.Select(chip => chip.Reads)];
        int total = before.Sum();
        Run(10, () =>
        {
            Assert.InRange(chips.Sum(chip => chip.Reads) - total, 0, 1);
            total = chips.Sum(chip => chip.Reads);
        });

        Assert.Equal([100, 100, 20], chips.Select((chip, i) => chip.Reads - before[i]));
    }

    [Fact]
    public void A_spike_does_not_reach_the_loop_and_a_step_does()
    {
        Heat("in1.type max31856 in1.spike 5 limit.high 100 period 0.1");
        Board.Chip().Celsius = 900;
        Run(0.4);
        Board.Chip().Celsius = 25;
        Assert.Equal(100, Run(2));

        Board.Chip().Celsius = 900;
        Assert.InRange(RunToTrip(5), 0.6, 0.8);
        AssertTripped("limit-high");
    }

    [Fact]
    public void The_filter_has_its_time_constant()
    {
        Rig.Ok("set in1.type max31856 in1.filter 10");
        Run(1);
        Board.Chip().Celsius = 125;
        Run(10);

        Assert.Equal(125 - 100 / Math.E, Rig.Number("in1.value"), 0.1);
        Assert.Equal(125, Rig.Number("in1.raw"));
    }

    [Fact]
    public void A_reading_too_large_for_the_laws_is_a_fault()
    {
        Board.Chip().Celsius = 1200;
        Rig.Ok("set in1.type max31856 in1.cal.gain 1e6");
        Run(1);

        Assert.Equal("over-range", Rig.Get("in1.fault"));
    }

    [Theory]
    [InlineData("in1.comp.input 2", 4.00), InlineData("in1.comp.fixed 25", 3.65)]
    public void A_hot_pH_4_solution_reads_right_only_when_compensated(string compensation, double expected)
    {
        Board.Chip(15).Celsius = 60;
        Board.Ads1115.Volts[0] = 3 * 0.06610;
        Rig.Ok("set in1.type ads1115 in1.signal ph in2.type max31865 " + compensation);
        Run(1.5);

        Assert.Equal(expected, Rig.Number("pv"), 0.005);
    }
}
