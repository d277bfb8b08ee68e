using Dwell.Drivers.Conditioning;

namespace Dwell.Drivers.Tests;

public class ConditioningTests
{
    private readonly FakeSensor source = new(100);
    private readonly ConditionedSensor sensor;

    // The clock wraps during every test.
    private int now = int.MaxValue - 600;

    public ConditioningTests()
    {
        sensor = new ConditionedSensor(source) { GraceMs = 2000 };
    }

    [Fact]
    public void A_flag_between_good_readings_is_counted_but_not_reported()
    {
        for (int i = 0; i < 100; i++)
        {
            (source.Fault, source.Next) = i % 5 == 0 ? (SensorFault.None, 100) : (SensorFault.ShortToGround, 0);
            Assert.Equal((SensorFault.None, 100f), (Read(), sensor.Value));
        }

        Assert.Equal(80, sensor.FaultyReadings);
    }

    [Theory]
    [InlineData(SensorFault.ShortToGround, 8), InlineData(SensorFault.BusLow, 8), InlineData(SensorFault.OpenCircuit, 1)]
    public void A_lasting_fault_is_reported_after_the_grace_time_and_an_open_circuit_at_once(SensorFault fault, int readings)
    {
        Read();
        source.Fault = fault;

        Assert.Equal([.. Enumerable.Repeat(SensorFault.None, readings - 1), fault], Enumerable.Range(0, readings).Select(_ => Read()));
    }

    [Fact]
    public void There_is_no_grace_without_a_good_reading_to_hold()
    {
        source.Throws = true;

        Assert.Equal(SensorFault.DriverError, Read());
    }

    [Fact]
    public void An_exception_in_a_poll_fails_the_next_reading()
    {
        source.Throws = true;
        sensor.Poll(now);
        source.Throws = false;

        Assert.Equal([SensorFault.DriverError, SensorFault.None], [Read(), Read()]);
    }

    [Fact]
    public void A_waived_under_range_reads_the_bottom_of_the_range()
    {
        source.Fault = SensorFault.UnderRange;
        Assert.Equal(SensorFault.UnderRange, Read());

        sensor.WaivesUnderRange = true;
        Assert.Equal((SensorFault.None, 100f), (Read(), sensor.Value));
    }

    [Theory]
    [InlineData(new float[] { 100, 101, 900, 102, 0, 0, 103 }, new float[] { 100, 101, 101, 102, 102, 102, 103 })]
    [InlineData(new float[] { 100, 50, 50, 50, 50, 50, 900, 50 }, new float[] { 100, 100, 100, 100, 50, 50, 50, 50 })]
    [InlineData(new float[] { 0, 10, 20, 30, 40, 50, 60 }, new float[] { 0, 0, 0, 0, 40, 50, 60 })]
    public void Spikes_are_dropped_while_steps_and_ramps_get_through(float[] readings, float[] expected)
    {
        sensor.Spikes = new SpikeRejector(5);

        Assert.Equal(expected, readings.Select(reading =>
        {
            source.Next = reading;
            Read();
            return sensor.Value;
        }));
    }

    [Theory]
    [InlineData(2), InlineData(600)]
    public void The_filter_has_its_time_constant_at_uneven_steps_and_reaches_its_input(float seconds)
    {
        var random = new Random(1);
        var filter = new LowPassFilter(seconds);
        filter.Reset(1300);
        for (int elapsed = 0; elapsed < 12_000 * seconds;)
        {
            int step = random.Next(0, 300);
            elapsed += step;

            Assert.Equal(1301 - Math.Exp(-elapsed / (1000 * seconds)), filter.Step(1301, step), 0.002);
        }
    }

    [Fact]
    public void After_a_fault_the_filter_starts_from_the_calibrated_reading()
    {
        (sensor.Filter, sensor.Gain, sensor.Offset) = (new LowPassFilter(60), 2, 1);
        Read();
        source.Fault = SensorFault.OpenCircuit;
        Read();
        (source.Fault, source.Next) = (SensorFault.None, 20);
        Read();

        Assert.Equal((41f, 20f), (sensor.Value, sensor.Raw));
    }

    private SensorFault Read() => sensor.Read(now += 250);
}
