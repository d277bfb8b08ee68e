using Dwell.Drivers.Ph;

namespace Dwell.Drivers.Tests;

public class PhTests
{
    private static readonly PhResponse Ideal = new(0, 1, 1);

    // At 60 °C Nernst's slope is 66.10 mV, against 59.16 mV at 25 °C.
    [Theory]
    [InlineData(60, 4.00), InlineData(25, 3.65)]
    public void A_hot_pH_4_solution_reads_right_only_when_compensated(float assumedCelsius, float expected)
    {
        var probe = new PhProbe(new FakeSensor(1.5f - 3 * 3 * 0.06610f), 1500, -3, new FixedValue(assumedCelsius), Ideal);

        Assert.Equal(SensorFault.None, probe.Read(0));
        Assert.Equal(expected, probe.Value, 0.005);
    }

    [Theory]
    [InlineData(0.6f, 25, SensorFault.UnderRange), InlineData(-0.6f, 25, SensorFault.OverRange), InlineData(0, -273.15f, SensorFault.Compensation)]
    public void Impossible_voltages_and_temperatures_are_faults(float volts, float celsius, SensorFault expected) =>
        Assert.Equal(expected, new PhProbe(new FakeSensor(volts), 0, 1, new FixedValue(celsius), Ideal).Read(0));

    [Theory]
    [InlineData(4.01f, 6.86f, 9.18f), InlineData(9.18f, 4.01f, 6.86f), InlineData(6.86f, 9.18f, 4.01f)]
    [InlineData(10.01f, 7f, 4.01f), InlineData(7.41f, 1.68f, 12.45f), InlineData(4.01f, 10.01f, 4.01f, 7f, 10.01f)]
    public void Three_buffers_in_any_order_give_the_offset_and_both_slopes(params float[] buffers)
    {
        var calibration = new PhCalibration();
        float celsius = 15;
        foreach (float ph in buffers)
        {
            celsius += 5;
            double millivolts = 12 + (ph < 7 ? 0.97 : 0.92) * 59.159 * (celsius + 273.15) / 298.15 * (7 - ph);
            Assert.Equal(BufferProblem.None, calibration.Add(ph, (float)millivolts, celsius));
        }

        PhResponse response = calibration.Solve()!;

        Assert.Equal(12, response.OffsetMillivolts, 0.01);
        Assert.Equal(0.97, response.AcidSlope, 1e-4);
        Assert.Equal(0.92, response.BaseSlope, 1e-4);
    }

    [Theory]
    [InlineData(5, 175, true, true), InlineData(5, 145, false, true), InlineData(175, 5, false, false), InlineData(70, 245, true, false)]
    public void Two_buffers_show_whether_the_probe_is_worn(float at7, float at4, bool slopeIsHealthy, bool offsetIsHealthy)
    {
        var calibration = new PhCalibration();
        calibration.Add(7, at7, 25);
        Assert.Null(calibration.Solve());
        calibration.Add(4, at4, 25);

        PhResponse response = calibration.Solve()!;

        Assert.Equal((at4 - at7) / (3 * 59.159), response.BaseSlope, 1e-4);
        Assert.Equal((slopeIsHealthy, offsetIsHealthy), (response.SlopeIsHealthy, response.OffsetIsHealthy));
    }

    [Theory]
    [InlineData(BufferProblem.TooClose, 9.18f, 10.01f), InlineData(BufferProblem.TooMany, 4f, 7f, 10f, 12.45f)]
    [InlineData(BufferProblem.OneSided, 1.68f, 7f, 4f), InlineData(BufferProblem.OneSided, 12.45f, 10f, 7f)]
    public void A_buffer_that_cannot_help_is_refused_and_not_kept(BufferProblem expected, params float[] buffers)
    {
        var calibration = new PhCalibration();

        BufferProblem[] problems = [.. buffers.Select(ph => calibration.Add(ph, 59 * (7 - ph), 25))];

        Assert.Equal(expected, problems[^1]);
        Assert.Equal(buffers.Length - 1, calibration.Count);
    }
}
