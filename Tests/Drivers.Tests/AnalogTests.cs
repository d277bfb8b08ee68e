using Dwell.Drivers.Analog;
using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Tests;

public class AnalogTests
{
    [Fact]
    public void Oversampling_resolves_a_fraction_of_a_count()
    {
        int conversion = 0;
        var adc = new OnChipAdc(new Converter(() => conversion++ % 4 == 0 ? 1001 : 1000), [0, 4096], 0, 4096);
        for (int poll = 0; poll < 24; poll++)
        {
            adc.Poll(0);
        }

        Assert.Equal(SensorFault.None, adc.Read(0));
        Assert.Equal(1.00025, adc.Value, 1e-6);
    }

    [Fact]
    public void A_converter_that_nobody_reads_does_not_overflow()
    {
        var adc = new OnChipAdc(new Converter(() => 4000), [0, 4096], 0, 4096);
        for (int poll = 0; poll < 600_000; poll++)
        {
            adc.Poll(0);
        }

        Assert.Equal((SensorFault.None, 4f), (adc.Read(0), adc.Value));
    }

    [Theory]
    [InlineData(1024, SensorFault.None, 1.0), InlineData(2560, SensorFault.None, 2.15), InlineData(0, SensorFault.UnderRange, 0.15)]
    [InlineData(3584, SensorFault.OverRange, 2.8)]
    public void Counts_follow_the_converters_curve_within_its_good_range(int count, SensorFault fault, double volts)
    {
        var adc = new OnChipAdc(new Converter(() => count), [140, 1000, 1800, 2500, 3100], 150, 2450);

        Assert.Equal(fault, adc.Read(0));
        Assert.Equal(volts, adc.Value, 1e-6);
    }

    [Fact]
    public void A_saturated_converter_is_over_range() =>
        Assert.Equal(SensorFault.OverRange, new OnChipAdc(new Converter(() => 4095), [0, 3300], 0, 3300).Read(0));

    [Theory]
    [InlineData(4, SensorFault.None, 600), InlineData(12, SensorFault.None, 1100), InlineData(20, SensorFault.None, 1600)]
    [InlineData(3.8, SensorFault.None, 587.5), InlineData(3.5, SensorFault.OpenCircuit, 0), InlineData(0, SensorFault.OpenCircuit, 0)]
    [InlineData(21.5, SensorFault.OverRange, 1693.75)]
    public void A_current_loop_is_scaled_and_a_dead_one_is_a_broken_wire(float milliamps, SensorFault fault, float value)
    {
        var pyrometer = new Transmitter(new FakeSensor(milliamps * 0.1f), SignalRange.Current(), 10, 600, 1600);

        Assert.Equal(fault, pyrometer.Read(0));
        Assert.Equal(value, pyrometer.Value, 0.001);
    }

    [Fact]
    public void A_current_below_the_converters_floor_is_a_broken_wire()
    {
        var floored = new FakeSensor(0.15f) { Fault = SensorFault.UnderRange };

        Assert.Equal(SensorFault.OpenCircuit, new Transmitter(floored, SignalRange.Current(), 10, 0, 1).Read(0));
    }

    [Theory]
    [InlineData(0, 0, SensorFault.None), InlineData(0.2, 0.5, SensorFault.OpenCircuit), InlineData(10.4, 0, SensorFault.None)]
    [InlineData(10.7, 0, SensorFault.OverRange), InlineData(12, 0, SensorFault.OpenCircuit)]
    public void A_voltage_signal_is_broken_when_pulled_high_or_below_its_stated_floor(float volts, float floor, SensorFault fault) =>
        Assert.Equal(fault, new Transmitter(new FakeSensor(volts / 5), SignalRange.Voltage(floor), 5, 0, 300).Read(0));

    private sealed class Converter(Func<int> count) : IAdcChannel
    {
        public int Read() => count();

        public void Dispose() { }
    }
}
