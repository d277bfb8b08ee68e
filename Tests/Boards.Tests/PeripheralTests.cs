namespace Dwell.Boards.Tests;

public class PeripheralTests
{
    public static MatrixTheoryData<BoardModel, (string, double, double)> Sensors => new(
        Enum.GetValues<BoardModel>(),
        [
            ("max31855", 1200, 0.25),
            ("max31856 in1.tc s", 1300, 0.03),
            ("max31865 in1.rtd pt1000 in1.rtd.wires 3", 135, 0.02),
            ("ads1115 in1.signal 4-20ma", 37.5, 0.01),
            ("ads1115 in1.signal thermocouple in1.channel a0-a1 in1.range 0.256v", 600, 0.2),
            ("adc in1.signal 0-10v", 50, 0.05),
        ]);

    [Theory]
    [MemberData(nameof(Sensors))]
    public void Every_converter_reads_true_on_every_board(BoardModel model, (string Type, double Value, double Step) sensor)
    {
        var desk = new Desk(model);
        desk.Circuit.Ambient[0] = sensor.Value;
        desk.Ok("set in1.type " + sensor.Type);
        desk.Run(2);
        Assert.Equal(sensor.Value, desk.Number("pv"), sensor.Step);
    }

    [Theory]
    [InlineData(2.6)]
    [InlineData(3.05)]
    public void The_classic_ESP32s_ADC_is_straightened_where_it_bends(double volts)
    {
        var desk = new Desk();
        desk.Circuit.Ambient[0] = volts;
        desk.Ok("set in1.type adc");
        desk.Run(2);
        Assert.Equal(volts, desk.Number("pv"), 0.012);
    }

    [Theory]
    [InlineData(BoardModel.Esp32, " in4.bus 2 in4.pin 17 loop4.out.pin 16", new[] { 25, 26, 27, 16 })]
    [InlineData(BoardModel.Esp32S3, " in4.bus 2", new[] { 4, 5, 6, 7 })]
    [InlineData(BoardModel.Stm32, "", new[] { 11, 145, 144, 86 })]
    public void Four_loops_run_on_the_documented_pins(BoardModel model, string fourth, int[] pins)
    {
        var desk = new Desk(model);
        for (int n = 1; n <= 4; n++)
        {
            desk.Circuit.Ambient[n - 1] = 100 * n;
            desk.Ok($"set in{n}.type max31856 loop{n}.out.type ssr loop{n}.mode manual loop{n}.manual {20 * n}" + (n == 4 ? fourth : ""));
        }

        desk.Run(2);
        for (int n = 1; n <= 4; n++)
        {
            Assert.Equal(100 * n, desk.Number($"loop{n}.pv"), 0.1);
            Assert.Equal(0.2 * n, desk.Watch(pins[n - 1], 20).Average(), 0.005);
        }
    }

    [Fact]
    public void An_ESP32_bus_takes_another_mode_once_its_chips_are_replaced()
    {
        var desk = new Desk();
        desk.Ok("set in1.type max31855 in2.type max31855");
        Assert.StartsWith("err", desk.Reply("set in2.type max31865"));
        desk.Ok("set in1.type max31856 in2.type max31865");
        desk.Run(2);
        Assert.Equal(25, desk.Number("in1.value"), 0.1);
        Assert.Equal(25, desk.Number("in2.value"), 0.1);
    }

    [Theory]
    [InlineData(BoardModel.Esp32, 25, 200)]
    [InlineData(BoardModel.Esp32, 25, 4000)]
    [InlineData(BoardModel.Esp32S3, 4, 500)]
    [InlineData(BoardModel.Stm32, 11, 999)]
    public void PWM_starts_at_zero_and_resolves_14_bits_up_to_full_duty(BoardModel model, int pin, int hertz)
    {
        var desk = new Desk(model);
        desk.Ok($"set in1.type max31855 out.type pwm out.frequency {hertz} period 0.1");
        Assert.All(desk.Watch(pin, 1), duty => Assert.Equal(0, duty));
        foreach (double percent in new[] { 0.37, 29, 51.7147, 81.92, 90, 100 })
        {
            desk.Ok(FormattableString.Invariant($"set mode manual manual {percent}"));
            desk.Run(0.2);
            Assert.Equal(percent / 100, desk.Watch(pin, 5).Average(), 1.0 / 16384);
        }
    }

    [Fact]
    public void A_pin_that_gave_up_PWM_does_not_follow_the_next_user_of_its_timer()
    {
        var desk = new Desk();
        desk.Ok("set in1.type max31855 out.type pwm", "set out.pin 26 mode manual manual 70");
        desk.Run(2);
        Assert.Equal(0.7, desk.Circuit.Level(26), 0.001);
        Assert.Equal(0, desk.Circuit.Level(25));
    }

    [Fact]
    public void PWM_outputs_that_swap_timers_keep_their_own_duty()
    {
        var desk = new Desk();
        desk.Ok("set in1.type max31855 in2.type max31855 out.type pwm loop2.out.type pwm", "set out.type none loop2.out.type none", "set loop2.out.type pwm", "set out.type pwm");
        desk.Ok("set mode manual manual 70 loop2.mode manual loop2.manual 30");
        desk.Run(2);
        Assert.Equal(0.7, desk.Circuit.Level(25), 0.001);
        Assert.Equal(0.3, desk.Circuit.Level(26), 0.001);
    }

    [Fact]
    public void A_pin_can_pass_through_every_use()
    {
        var desk = new Desk(BoardModel.Esp32S3);
        desk.Ok("set out.type ssr out.pin 9", "set out.type pwm", "set out.type none interlock.use on interlock.pin 9");
        foreach (string use in new[] { "adc in1.pin 9", "max31855 in1.pin 9", "ads1115" })
        {
            desk.Ok("set interlock.use off out.type none in1.type " + use);
            desk.Run(1);
            Assert.Equal("none", desk.Get("in1.fault"));
            desk.Ok("set in1.type none out.type ssr");
        }

        desk.Ok("set in1.type max31855 in1.pin -1 mode manual manual 100");
        desk.Run(2);
        Assert.Equal(1, desk.Circuit.Level(9));
    }

    [Theory]
    [InlineData(BoardModel.Esp32, "out.type ssr out.pin 6", "flash")]
    [InlineData(BoardModel.Esp32, "out.type ssr out.pin 4", "console")]
    [InlineData(BoardModel.Esp32, "out.type ssr out.pin 12", "boots")]
    [InlineData(BoardModel.Esp32, "out.type ssr out.pin 36", "no driver")]
    [InlineData(BoardModel.Esp32, "out.type pwm out.frequency 151", "200")]
    [InlineData(BoardModel.Esp32, "in1.type ads1115 in2.type max31855 in2.bus 2", "both")]
    [InlineData(BoardModel.Esp32S3, "out.type ssr out.pin 19", "debugger")]
    [InlineData(BoardModel.Esp32S3, "out.type ssr out.pin 23", "not on this board")]
    [InlineData(BoardModel.Stm32, "out.type pwm out.pin 145", "no PWM")]
    [InlineData(BoardModel.Stm32, "out.type ssr out.pin 40", "Modbus")]
    [InlineData(BoardModel.Stm32, "out.type ssr out.pin 24", "settings memory")]
    public void Wiring_that_a_board_cannot_have_is_refused_with_the_reason(BoardModel model, string pairs, string reason) =>
        Assert.Matches("^err .*" + reason, new Desk(model).Reply("set " + pairs));

    [Theory]
    [InlineData(BoardModel.Esp32)]
    [InlineData(BoardModel.Esp32S3)]
    [InlineData(BoardModel.Stm32)]
    public void Modbus_answers_on_the_RS485_port(BoardModel model)
    {
        var desk = new Desk(model);
        desk.Run(0.1);
        desk.Modbus.Send([1, 3, 0, 0, 0, 2, 0xC4, 0x0B]);
        desk.Run(0.1);
        Assert.Equal([1, 3, 4, 0x44, 0x9A, 0x50, 0], desk.Modbus.Take()[..7]);
    }

    [Theory]
    [InlineData(BoardModel.Esp32)]
    [InlineData(BoardModel.Stm32)]
    public void Saved_settings_and_wiring_survive_a_power_cycle(BoardModel model)
    {
        var flash = new Flash();
        new Desk(model, flash).Ok("set sp 1", "save", "set sp 9.8999 in1.type ads1115", "save", "set sp 3");
        var desk = new Desk(model, flash);
        desk.Run(2);
        Assert.Equal("9.8999", desk.Get("sp"));
        Assert.Equal(1, desk.Number("pv"), 0.001);
    }

    [Fact]
    public void A_file_that_fails_to_commit_is_not_reported_as_saved() => Assert.Matches("^err .*worn out", new Desk(flash: new WornFlash()).Reply("save"));

    [Fact]
    public void An_STM32_whose_memory_chip_cannot_be_reached_says_so_and_runs_on()
    {
        var desk = new Desk(BoardModel.Stm32);
        desk.Circuit.Faults = InjectedFaults.StuckBus;
        Assert.Matches("^err .*stuck", desk.Reply("save"));
        Assert.Equal("none", desk.Fault);
    }

    private sealed class WornFlash : Flash
    {
        public override void Write(int offset, byte[] source, int count) => throw new IOException("worn out");
    }
}
