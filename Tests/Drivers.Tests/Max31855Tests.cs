using Dwell.Drivers.Temperature;

namespace Dwell.Drivers.Tests;

public class Max31855Tests
{
    // The chip reports cold junction + (E(hot) - E(cold)) / slope. Voltages are NIST's.
    [Theory]
    [InlineData(ThermocoupleType.K, 41.276, 1200, 48.838, 25, 1.000, 0.2)]
    [InlineData(ThermocoupleType.K, 41.276, -190, -5.730, 25, 1.000, 0.4)]
    [InlineData(ThermocoupleType.K, 41.276, 100, 4.096, -20, -0.778, 0.2)]
    [InlineData(ThermocoupleType.J, 57.953, 400, 21.848, 25, 1.277, 0.2)]
    [InlineData(ThermocoupleType.S, 9.587, 1300, 13.159, 25, 0.143, 0.2)]
    [InlineData(ThermocoupleType.N, 36.256, 1000, 36.256, 0, 0, 0.2)]
    [InlineData(ThermocoupleType.R, 10.506, 1000, 10.506, 0, 0, 0.2)]
    [InlineData(ThermocoupleType.E, 76.373, 500, 37.005, 0, 0, 0.2)]
    [InlineData(ThermocoupleType.T, 52.18, 200, 9.288, 0, 0, 0.2)]
    public void The_chips_straight_line_is_corrected(
        ThermocoupleType type, double microvoltsPerDegree, double hot, double hotMillivolts, int cold, double coldMillivolts, double tolerance)
    {
        int quarters = (int)Math.Round(4 * (cold + 1000 * (hotMillivolts - coldMillivolts) / microvoltsPerDegree));
        var sensor = new Max31855(new FrameChip(FrameChip.Encode(quarters, cold * 16)), type, FaultWaiver.None);

        Assert.Equal(SensorFault.None, sensor.Read(0));
        Assert.Equal(hot, sensor.Value, tolerance);
    }

    [Fact]
    public void A_drifting_cold_junction_reads_the_same_as_one_met_afresh()
    {
        var chip = new FrameChip(0);
        var drifting = new Max31855(chip, ThermocoupleType.S, FaultWaiver.None);
        for (int sixteenths = -300; sixteenths < 1500; sixteenths++)
        {
            chip.Frame = FrameChip.Encode(4000, sixteenths);
            var fresh = new Max31855(chip, ThermocoupleType.S, FaultWaiver.None);

            Assert.Equal((SensorFault.None, SensorFault.None), (drifting.Read(0), fresh.Read(0)));
            Assert.Equal(fresh.Value, drifting.Value, 0.005);
        }
    }

    [Theory]
    [InlineData(0x00000000u, FaultWaiver.None, SensorFault.BusLow)]
    [InlineData(0xFFFFFFFFu, FaultWaiver.None, SensorFault.BusHigh)]
    [InlineData(0x06421900u, FaultWaiver.None, SensorFault.BadReply)]
    [InlineData(0x06411901u, FaultWaiver.None, SensorFault.OpenCircuit)]
    [InlineData(0x06411902u, FaultWaiver.None, SensorFault.ShortToGround)]
    [InlineData(0x06411904u, FaultWaiver.None, SensorFault.ShortToSupply)]
    [InlineData(0x06411902u, FaultWaiver.ShortToGround, SensorFault.None)]
    [InlineData(0x06411906u, FaultWaiver.ShortToGround, SensorFault.ShortToSupply)]
    [InlineData(0x06411907u, FaultWaiver.ShortToGround | FaultWaiver.ShortToSupply, SensorFault.OpenCircuit)]
    [InlineData(0x7FFD1904u, FaultWaiver.ShortToSupply, SensorFault.OverRange)]
    [InlineData(0xF0601900u, FaultWaiver.None, SensorFault.UnderRange)]
    [InlineData(0x06407F00u, FaultWaiver.None, SensorFault.Compensation)]
    public void Each_frame_gives_its_cause(uint frame, FaultWaiver waiver, SensorFault expected) =>
        Assert.Equal(expected, new Max31855(new FrameChip(frame), ThermocoupleType.K, waiver).Read(0));

    [Fact]
    public void There_is_no_chip_for_type_B() =>
        Assert.Throws<ArgumentException>(() => new Max31855(new FrameChip(0), ThermocoupleType.B, FaultWaiver.None));
}
