namespace Dwell.Runtime.Tests.Io;

public class CalibrationTests : WiredTest
{
    // Nernst's slope is 59.159 mV per pH at 25 °C and 66.104 at 60 °C.
    private double _offsetMillivolts = 12, _acidSlope = 0.97, _baseSlope = 0.94;

    public CalibrationTests()
    {
        Rig.Ok("set in1.type ads1115 in1.range 0.512v in1.signal ph in1.comp.input 2 in2.type max31865 out.type pump");
        Run(1);
    }

    [Theory]
    [InlineData(4.01, 7.0, 10.01), InlineData(10.01, 4.01, 7.0), InlineData(7.0, 10.01, 7.0, 4.01)]
    public void Three_buffers_in_any_order_give_the_offset_and_both_slopes(params double[] buffers)
    {
        Assert.Equal("offset=12mV slope.acid=97% slope.base=94%", Rig.Ok(Measure(buffers)));
        foreach (double ph in new[] { 2, 6.5, 12 })
        {
            Dip(ph);
            Assert.Equal(ph, Rig.Number("in1.value"), 0.002);
        }

        Assert.Contains(Rig.Ask("dump in1"), line => line.StartsWith("in1.ph.slope.base 9", StringComparison.Ordinal));
        Assert.Contains(Rig.Ask("events"), line => line.EndsWith("calibration of in1 done", StringComparison.Ordinal));
    }

    [Fact]
    public void A_probe_calibrated_at_25_degrees_reads_pH_4_at_60()
    {
        Rig.Ok("set in1.cal.offset 0.5");
        Assert.Equal("offset=12mV slope.acid=97% slope.base=97%", Rig.Ok(Measure(7, 4.01)));
        Board.Chip(15).Celsius = 60;
        Dip(4, 66.104);

        Assert.Equal(4, Rig.Number("in1.value"), 0.002);
    }

    [Theory]
    [InlineData(12, 0.8, "slope.acid=80% slope.base=80%: the slope must be"), InlineData(-75, 0.97, "offset=-75mV")]
    public void A_worn_probe_is_refused_with_its_figures_and_the_old_calibration_stays(double offset, double slope, string reason)
    {
        string[] before = Rig.Ask("dump");
        (_offsetMillivolts, _acidSlope) = (offset, slope);

        Assert.Contains(reason, Rig.Err(Measure(4.01, 7)));
        Assert.Equal(before, Rig.Ask("dump"));
    }

    [Fact]
    public void One_buffer_twice_is_no_calibration_and_an_abort_changes_nothing()
    {
        string[] before = Rig.Ask("dump");

        Assert.Contains("two different buffers", Rig.Err(Measure(7, 7)));
        Dip(7.5);
        Assert.Contains("1.5 pH apart", Rig.Err("cal point 7.5"));
        Rig.Ok("cal abort");
        Assert.Equal(before, Rig.Ask("dump"));
        Assert.Equal("idle", Rig.Ok("cal"));
    }

    [Fact]
    public void A_probe_that_was_never_moved_or_buffers_that_were_swapped_are_refused()
    {
        Measure(7);
        Dip(7);
        Rig.Ok("cal point 4");
        Assert.Contains("the slope must be", Rig.Err("cal done"));

        Dip(4);
        Rig.Ok("cal point 7");
        Assert.Contains("slope.acid=-97%", Rig.Err("cal done"));
    }

    [Fact]
    public void A_point_waits_for_a_good_and_steady_reading()
    {
        Rig.Ok("cal start in1");
        Assert.Contains("takes 10 s", Rig.Err("cal point 4"));
        void Settle() => Board.Ads1115.Volts[0] += (0.18 - Board.Ads1115.Volts[0]) * 0.01 / 8;
        Run(20, Settle);
        Assert.Contains("not steady", Rig.Err("cal point 4"));
        Assert.EndsWith("steady=no", Rig.Ok("cal"));
        Assert.Contains("points=1", Rig.Ok("cal point 4 force"));
        Run(40, Settle);
        Assert.EndsWith("steady=yes", Rig.Ok("cal"));

        Board.Chip(15).Flags = FakeSpiChip.Open;
        Run(3);
        Assert.Contains("no good reading: compensation", Rig.Err("cal point 4 force"));
    }

    [Theory]
    [InlineData(1), InlineData(2)]
    public void Nothing_is_dosed_while_the_probe_or_its_thermometer_is_calibrated(int input)
    {
        Rig.Ok("set limit.high 9 mode manual manual 50");
        Run(3);
        Assert.Contains("loop1 uses this input", Rig.Err($"cal start {input}"));

        Rig.Ok("stop", $"cal start {input}");
        Assert.Contains("being calibrated", Rig.Err("set mode auto"));
        Assert.Contains("being calibrated", Rig.Err($"set loop2.disturbance {input} loop2.input 3 loop2.mode auto"));
        Assert.Contains("being calibrated", Rig.Err($"set in{input}.mains 60hz"));
        Assert.Equal(0, Dip(10));
        Assert.Equal("none", Rig.Get("fault"));
        Rig.Ok("cal abort", "set mode manual");
    }

    [Fact]
    public void The_lock_bars_every_step_but_looking_and_aborting()
    {
        Measure(4, 7);
        Rig.Ok("lock 1234", "cal");
        Assert.All(["cal point 10", "cal done", "cal start 2", "set in1.ph.offset 3"], line => Assert.StartsWith("locked", Rig.Err(line)));
        Rig.Ok("cal abort");
    }

    [Theory]
    [InlineData(0, 100), InlineData(100, 0), InlineData(100, 0, 100)]
    public void Two_references_in_any_order_correct_a_thermometer(params int[] references)
    {
        Rig.Ok("set in2.cal.gain 1.05 in2.cal.offset 7 in2.filter 30");
        Rig.Ok(MeasureThermometer(1.02, references), "set in2.filter 0");
        Board.Chip(15).Celsius = 1.02 * 60 + 1.5;
        Run(1);

        Assert.Equal(60, Rig.Number("in2.value"), 0.03);
    }

    [Fact]
    public void One_reference_moves_only_the_offset()
    {
        Rig.Ok(MeasureThermometer(1, 50));

        Assert.Equal(1, Rig.Number("in2.cal.gain"));
        Assert.Equal(-1.5, Rig.Number("in2.cal.offset"), 0.02);
    }

    [Theory]
    [InlineData(1.3, "gain must be 0.9 to 1.1"), InlineData(0, "almost the same")]
    public void A_thermometer_that_is_far_out_is_refused(double gain, string reason)
    {
        Assert.Contains(reason, Rig.Err(MeasureThermometer(gain, 0, 100)));
        Assert.Equal(1, Rig.Number("in2.cal.gain"));
    }

    [Theory]
    [InlineData("cal start", "syntax"), InlineData("cal start 9", "unknown"), InlineData("cal start in", "unknown"), InlineData("cal start 3", "state")]
    [InlineData("cal point 4", "state"), InlineData("cal done", "state"), InlineData("cal done now", "syntax"), InlineData("cal point 4 now", "syntax")]
    public void A_step_out_of_place_is_refused(string line, string code) => Assert.StartsWith(code, Rig.Err(line));

    private double Dip(double ph, double millivoltsPerPh = 59.159)
    {
        Board.Ads1115.Volts[0] = (_offsetMillivolts + (7 - ph) * millivoltsPerPh * (ph < 7 ? _acidSlope : _baseSlope)) / 1000;
        return Run(12);
    }

    /// <returns>The command that ends the calibration.</returns>
    private string Measure(params double[] buffers)
    {
        Rig.Ok("cal start 1");
        foreach (double ph in buffers)
        {
            Dip(ph);
            Rig.Ok(FormattableString.Invariant($"cal point {ph}"));
        }

        return "cal done";
    }

    private string MeasureThermometer(double gain, params int[] references)
    {
        Rig.Ok("cal start 2");
        foreach (int celsius in references)
        {
            Board.Chip(15).Celsius = gain * celsius + 1.5;
            Run(12);
            Rig.Ok($"cal point {celsius}");
        }

        return "cal done";
    }
}
