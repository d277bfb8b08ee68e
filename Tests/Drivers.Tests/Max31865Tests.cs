using Dwell.Drivers.Temperature;

namespace Dwell.Drivers.Tests;

public sealed class Max31865Tests : IDisposable
{
    private readonly RegisterChip chip = new();
    private byte wiringTestResult;

    public Max31865Tests() => chip.AfterWrite = registers =>
    {
        registers[7] = (registers[0] & 0x02) != 0 ? (byte)0 : registers[7];
        registers[7] |= (registers[0] & 0x0C) == 0x04 ? wiringTestResult : (byte)0;
        registers[0] &= 0xF1;
    };

    public void Dispose() => chip.Dispose();

    [Fact]
    public void The_inverse_meets_Callendar_Van_Dusen_over_the_whole_range()
    {
        for (double t = -200; t <= 850; t += 0.5)
        {
            double ratio = 1 + 3.9083e-3 * t - 5.775e-7 * t * t + (t < 0 ? -4.183e-12 * (t - 100) * t * t * t : 0);

            Assert.InRange(ratio, PlatinumRtd.MinRatio, PlatinumRtd.MaxRatio);
            Assert.Equal(t, PlatinumRtd.Celsius(ratio), 0.002);
        }
    }

    [Theory]
    [InlineData(1517, -200), InlineData(4936, -100), InlineData(8192, 0), InlineData(11346, 100), InlineData(24370, 550)]
    public void Pt100_and_Pt1000_read_to_half_a_count(int code, float celsius)
    {
        foreach (float nominal in new[] { 100, 1000 })
        {
            Max31865 sensor = Started(code, nominal);

            Assert.Equal(SensorFault.None, sensor.Read(100));
            Assert.Equal(celsius, sensor.Value, 0.02);
        }
    }

    // Code 8274 is 101 Ω.
    [Theory]
    [InlineData(2, 0xC1, 0), InlineData(3, 0xD1, 2.56), InlineData(4, 0xC1, 2.56)]
    public void Only_two_wires_have_their_leads_subtracted(int wires, int configuration, float celsius)
    {
        Max31865 sensor = Started(8274, wires: wires, leadOhms: 1);
        sensor.Read(100);

        Assert.Equal(configuration, chip.Registers[0]);
        Assert.Equal(celsius, sensor.Value, 0.01);
    }

    [Theory]
    [InlineData(0x7FFF, 0x80, SensorFault.OpenCircuit), InlineData(0, 0x40, SensorFault.ShortCircuit)]
    [InlineData(32500, 0, SensorFault.OverRange), InlineData(9000, 0x04, SensorFault.InputVoltage)]
    public void Each_result_gives_its_cause_and_the_flags_are_cleared(int code, byte status, SensorFault expected)
    {
        Max31865 sensor = Started(code);
        chip.Registers[7] = status;

        Assert.Equal(expected, sensor.Read(100));
        Assert.Equal(0, chip.Registers[7]);
    }

    [Theory]
    [InlineData(0x20), InlineData(0x10), InlineData(0x08)]
    public void A_broken_lead_behind_a_plausible_reading_is_found_and_stays_found(byte flag)
    {
        Max31865 sensor = Started(9000);
        wiringTestResult = flag;
        var faults = new List<SensorFault>();
        for (int now = 250; now <= 5000; now += 250)
        {
            faults.Add(sensor.Read(now));
            sensor.Poll(now + 10);
            Assert.Equal(0xC1, chip.Registers[0]);
        }

        Assert.All(faults[..8], fault => Assert.Equal(SensorFault.None, fault));
        Assert.All(faults[8..], fault => Assert.Equal(SensorFault.OpenCircuit, fault));
    }

    [Theory]
    [InlineData(0x00, SensorFault.BusLow), InlineData(0xFF, SensorFault.BusHigh)]
    public void A_stuck_bus_is_named(byte level, SensorFault expected)
    {
        Max31865 sensor = Started(9000);
        chip.StuckAt = level;

        Assert.Equal(expected, sensor.Read(100));
    }

    private Max31865 Started(int code, float nominalOhms = 100, int wires = 4, float leadOhms = 0)
    {
        var sensor = new Max31865(chip, nominalOhms, 4 * nominalOhms, wires, leadOhms, mainsIs50Hertz: true);
        Assert.Equal(SensorFault.NotReady, sensor.Read(0));
        (chip.Registers[1], chip.Registers[2]) = ((byte)(code >> 7), (byte)(code << 1));
        return sensor;
    }
}
