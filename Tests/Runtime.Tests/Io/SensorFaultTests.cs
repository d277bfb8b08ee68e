using Dwell.Drivers.Buses;

namespace Dwell.Runtime.Tests.Io;

public class SensorFaultTests : WiredTest
{
    // An input's grace time, and its interval plus a tick. The stale limit is 5 s.
    private const double GraceSeconds = 2, SampleSeconds = 0.11;

    private static readonly string[] Converters = ["max31855", "max31856", "max31865"];

    public static MatrixTheoryData<string, string> DeadReadings => new(Converters, ["driver-error", "bus-low", "bus-high", "open"]);

    [Theory, MemberData(nameof(DeadReadings))]
    public void A_dead_converter_trips_with_its_cause_and_the_loop_can_restart_once_it_is_mended(string type, string cause)
    {
        Heat("period 60 in1.type " + type);
        FakeSpiChip chip = Board.Chip();
        chip.Throws = cause == "driver-error";
        chip.StuckAt = cause == "bus-low" ? 0 : cause == "bus-high" ? 0xFF : null;
        chip.Flags = cause == "open" ? FakeSpiChip.Open : 0;

        Assert.InRange(RunToTrip(10), 0, SampleSeconds + (cause == "open" ? 0 : GraceSeconds));
        AssertTripped(cause == "open" ? "sensor-open" : cause == "driver-error" ? "sensor" : "sensor-bus");
        Assert.Equal(cause, Rig.Get("in1.fault"));
        Assert.Contains("still there", Rig.Err("ack"));

        (chip.Throws, chip.StuckAt, chip.Flags) = (false, null, 0);
        Assert.Equal(0, Run(2));
        Rig.Ok("ack", "set mode manual");
        Assert.InRange(Run(2), 98, 100);
    }

    [Theory]
    [InlineData(I2cStatus.NotAcknowledged, "no-answer"), InlineData(I2cStatus.BusError, "bus-error")]
    public void A_dead_I2C_bus_trips_with_its_cause(I2cStatus status, string cause)
    {
        Heat("in1.type ads1115");
        Board.Ads1115.Status = status;

        Assert.InRange(RunToTrip(10), 0, SampleSeconds + GraceSeconds);
        AssertTripped("sensor-bus");
        Assert.Equal(cause, Rig.Get("in1.fault"));
    }

    [Theory]
    [InlineData("adc in1.signal 4-20ma", 0, "sensor-open"), InlineData("ads1115 in1.signal 4-20ma", 0, "sensor-open")]
    [InlineData("adc in1.signal 4-20ma in1.waive.under on", 0, "sensor-open"), InlineData("adc in1.signal 4-20ma", 2.2, "sensor-range")]
    [InlineData("adc in1.signal 2-10v", 0, "sensor-open"), InlineData("ads1115 in1.signal 0-10v", 2.3, "sensor-open")]
    [InlineData("ads1115 in1.signal 0-10v in1.broken.below 0.5", 0, "sensor-open"), InlineData("adc", 3.3, "sensor-range")]
    public void A_cut_or_failed_transmitter_trips(string type, double volts, string cause)
    {
        Board.Levels[FakeBoard.AdcPin] = Board.Ads1115.Volts[0] = 1;
        Heat("in1.type " + type);
        Board.Levels[FakeBoard.AdcPin] = Board.Ads1115.Volts[0] = volts;

        Assert.InRange(RunToTrip(10), 0, SampleSeconds + GraceSeconds + 0.1);
        AssertTripped(cause);
    }

    [Fact]
    public void The_same_frame_for_ever_trips_while_the_heater_works()
    {
        Rig.Ok("set in1.type max31855 out.type ssr frozen.time 60 sp 200 mode auto");

        Assert.InRange(RunToTrip(100), 59, 63);
        AssertTripped("sensor-frozen");
    }

    [Fact]
    public void A_sensor_that_falls_out_of_the_bath_during_a_ramp_trips()
    {
        double bath = Board.Chip().Celsius = 80;
        bool inBath = true;
        void Plant()
        {
            bath += ((HeaterIsOn ? 225 : 25) - bath) * 0.01 / 1000;
            Board.Chip().Celsius += ((inBath ? bath : 25) - Board.Chip().Celsius) * 0.01 / (inBath ? 5 : 60);
        }

        Rig.Ok("set in1.type max31865 out.type ssr runaway.time 120 pid.kp 10 sp 150 sp.rate 0.05 mode auto");
        Assert.Equal(400, RunToTrip(400, Plant));
        inBath = false;

        Assert.InRange(RunToTrip(400, Plant), 120, 200);
        AssertTripped("runaway");
    }

    [Fact]
    public void A_grace_time_cannot_outlast_the_stale_limit()
    {
        Heat("in1.type max31855 in1.grace 60 period 60");
        Board.Chip().StuckAt = 0;

        Assert.InRange(RunToTrip(60), 4.9, 5 + SampleSeconds);
        AssertTripped("sensor-stale");
    }

    [Fact]
    public void A_short_circuit_flag_between_good_readings_is_counted_and_does_not_trip()
    {
        var random = new Random(1);
        Heat();

        Assert.Equal(100, Run(300, () => Board.Chip().Flags = random.Next(3) == 0 ? FakeSpiChip.ToGround : 0));
        Assert.InRange(Rig.Number("in1.errors"), 900, 1100);
    }

    [Theory]
    [InlineData(FakeSpiChip.ToGround, "in1.waive.supply on", "sensor-short"), InlineData(FakeSpiChip.ToGround, "in1.waive.ground on", "none")]
    [InlineData(FakeSpiChip.ToSupply, "in1.waive.ground on", "sensor-short"), InlineData(FakeSpiChip.ToSupply, "in1.waive.supply on", "none")]
    [InlineData(FakeSpiChip.Open, "in1.waive.ground on in1.waive.supply on in1.waive.under on in1.grace 60", "sensor-open")]
    public void A_lasting_flag_trips_unless_its_class_is_waived(int flag, string waivers, string fault)
    {
        Heat("in1.type max31855 " + waivers);
        Board.Chip().Flags = flag;
        Run(GraceSeconds + SampleSeconds);

        Assert.Equal(fault, Rig.Get("fault"));
        Assert.Equal(fault == "none", HeaterIsOn);
    }

    [Fact]
    public void A_failed_thermometer_stops_the_dosing_that_it_compensates()
    {
        Heat("in1.type ads1115 in1.signal ph in1.comp.input 2 in2.type max31865");
        Board.Chip(15).Flags = FakeSpiChip.Open;
        Run(GraceSeconds + SampleSeconds + 0.1);

        AssertTripped("sensor");
        Assert.Equal("compensation", Rig.Get("in1.fault"));
    }

    [Fact]
    public void A_loop_without_a_sensor_never_switches_its_output_on()
    {
        Rig.Ok("set out.type ssr mode manual manual 100");

        Assert.Equal(0, Run(7));
        AssertTripped("sensor-missing");
    }

    [Fact]
    public void A_device_that_does_not_open_is_a_named_fault_and_is_tried_again()
    {
        Board.FailToOpen.Add(FakeBoard.ChipSelect);
        Rig.Ok("set in1.type max31855 out.type ssr mode manual manual 100");
        Assert.Equal(0, Run(2));
        AssertTripped("sensor");
        Assert.Equal("driver-error", Rig.Get("in1.fault"));

        Board.FailToOpen.Clear();
        Rig.Ok("set in1.type max31855");
        Run(2);
        Assert.Equal(25, Rig.Number("pv"), 0.2);
    }
}
