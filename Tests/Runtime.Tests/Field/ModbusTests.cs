using static Dwell.Runtime.Tests.Field.Frames;

namespace Dwell.Runtime.Tests.Field;

public class ModbusTests
{
    private readonly Site _site = new();

    [Fact]
    public void The_first_two_registers_are_the_float_1234_5_high_word_first() =>
        Assert.Equal(Sealed(1, 3, 4, 0x44, 0x9A, 0x50, 0x00), _site.Send([0x01, 0x03, 0x00, 0x00, 0x00, 0x02, 0xC4, 0x0B]));

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void A_loops_block_starts_with_pv_sp_and_out(byte function)
    {
        _site.Ok("set loop3.sp 135.25 loop3.manual 12.5 loop3.mode manual");
        _site.Run(1);
        Assert.Equal([20, 135.25f, 12.5f], Floats(_site.Send(Read(3000, 6, function))));
        Assert.Equal([200, 1353, 1250, 1], Integers(_site.Send(Read(33000, 4, function))));
    }

    [Theory]
    [InlineData(-0.1f, -1)]
    [InlineData(1234.5f, 12345)]
    public void A_number_is_the_same_as_a_float_in_the_mirror_and_on_the_console(float value, int scaled)
    {
        Assert.Equal(Read(1002, 2, 16), _site.Send(WriteFloats(1002, value)));
        Assert.Equal(WriteOne(32001, scaled), _site.Send(WriteOne(32001, scaled)));
        Assert.Equal([scaled], Integers(_site.Send(Read(31001, 1))));
        Assert.Equal([value], Floats(_site.Send(Read(2002, 2))));
        Assert.Equal((value, value), (_site.Number("sp"), _site.Number("loop2.sp")));
    }

    [Fact]
    public void The_mirror_marks_what_it_cannot_hold_and_has_decimals_for_each_loop()
    {
        _site.Ok("set sp 3276.8 loop2.sp 7.126 modbus.decimals2 2");
        Assert.Equal([-32768, -32768], Integers(_site.Send(Read(31000, 2))));
        Assert.Equal([713], Integers(_site.Send(Read(32001, 1))));
        Assert.Equal([float.NaN], Floats(_site.Send(Read(1000, 2))));
    }

    [Fact]
    public void The_longest_read_crosses_unused_ids_and_may_split_a_float()
    {
        Assert.Equal(125, Integers(_site.Send(Read(1000, 125))).Length);
        Assert.Equal([0x5000], Integers(_site.Send(Read(1, 1))));
    }

    public static TheoryData<string, byte[], byte> BadRequests => new()
    {
        { "read coils", Read(0, 1, 1), 1 },
        { "report server id", Sealed(1, 17), 1 },
        { "device identification", Sealed(1, 43, 14, 1, 0), 1 },
        { "no registers", Read(0, 0), 3 },
        { "126 registers, and the count comes before the address", Read(65000, 126), 3 },
        { "a byte too many", Sealed(1, 3, 0, 0, 0, 2, 7), 3 },
        { "a byte count that disagrees", Sealed(1, 16, 3, 234, 0, 2, 2, 0, 0), 3 },
        { "no such block", Read(5000, 2), 2 },
        { "past the end of a block", Read(1598, 4), 2 },
        { "past register 65535", Read(65535, 2), 2 },
        { "the high half of a float", WriteOne(1002, 0x4300), 2 },
        { "the low half of a float", WriteBytes(1003, [0, 0]), 2 },
        { "halves of two floats", WriteFloats(1023, 0), 2 },
        { "a reading", WriteFloats(1000, 5), 2 },
        { "a bad value and then a reading", WriteFloats(1002, 1e9f, 5), 2 },
        { "an unused id", WriteOne(31029, 1), 2 },
        { "the PIN", WriteFloats(4, 11234), 2 },
        { "out of range", WriteFloats(1008, 100.5f), 3 },
        { "not a number", WriteFloats(1002, float.NaN), 3 },
        { "infinity", WriteFloats(1002, float.NegativeInfinity), 3 },
        { "the mirror's mark for no value", WriteOne(31001, -32768), 3 },
        { "half a mode", WriteFloats(1006, 1.5f), 3 },
        { "limits in the wrong order", WriteFloats(1022, 60, 40), 3 },
        { "a good value and then a bad one", WriteFloats(1006, 1, 101), 3 },
        { "a skip without a profile", WriteOne(31286, 4), 4 },
    };

    [Theory]
    [MemberData(nameof(BadRequests))]
    public void A_bad_request_gets_its_exception_and_changes_nothing(string what, byte[] request, byte code)
    {
        string[] before = _site.Rig.Ask("list all");
        Assert.True(Refused(request[1], code).SequenceEqual(_site.Send(request)), what);
        Assert.Equal(before, _site.Rig.Ask("list all"));
    }

    [Fact]
    public void The_console_tells_why_a_write_was_refused()
    {
        _site.Send(WriteFloats(1022, 60, 40));
        Assert.EndsWith("requests=1 exceptions=1 last=loop1: out.min 60 must be below out.max 40", _site.Rig.Ask("modbus")[0]);
    }

    [Theory]
    [InlineData("lock 1234")]
    [InlineData("set modbus.writes off")]
    public void A_locked_board_can_be_read_and_stopped_and_keeps_its_pin_secret(string locking)
    {
        _site.Ok("set mode manual", locking);
        Assert.Equal(Refused(6, 1), _site.Send(WriteOne(31001, 500)));
        Assert.Equal([0f], Floats(_site.Send(Read(4, 2))));
        Assert.Equal(WriteOne(31003, 0), _site.Send(WriteOne(31003, 0)));
        Assert.Equal(("off", "0"), (_site.Get("mode"), _site.Get("sp")));
    }

    [Fact]
    public void A_broadcast_is_carried_out_and_never_answered()
    {
        Assert.Empty(_site.Send(WriteOne(31001, 500, unit: 0)));
        Assert.Empty(_site.Send(WriteOne(31000, 500, unit: 0)));
        Assert.Empty(_site.Send(Read(0, 2, unit: 0)));
        Assert.Equal("50", _site.Get("sp"));
    }

    [Fact]
    public void A_new_unit_number_is_confirmed_from_the_old_one()
    {
        Assert.Equal(WriteOne(30035, 17), _site.Send(WriteOne(30035, 17)));
        Assert.Empty(_site.Send(Read(0, 2)));
        Assert.Equal([1234.5f], Floats(_site.Send(Read(0, 2, unit: 17))));
    }

    [Fact]
    public void A_client_can_write_a_program_save_it_and_run_it()
    {
        _site.Send(WriteFloats(22032, 80, 60, 0, 10, 50, 0, 0, 5));
        _site.Send(WriteOne(52000, 2));
        _site.Send(WriteOne(30045, 1));
        Assert.Equal([0, 0, 1, 0, 0], Integers(_site.Send(Read(30045, 5))));
        _site.PowerCycle();
        _site.Send(WriteBytes(31285, [0, 2, 0, 1]));
        _site.Run(31);
        Assert.Equal([0, 1, 2, 1], Integers(_site.Send(Read(31286, 4))));
        Assert.Equal("50", _site.Get("sp"));
    }

    [Fact]
    public void Only_requests_for_this_unit_hold_off_the_host_timeout_and_a_client_can_acknowledge()
    {
        _site.Ok("set host.timeout 5 mode manual");
        foreach ((byte unit, string fault) in new (byte, string)[] { (1, "none"), (2, "host-timeout") })
        {
            for (int i = 0; i < 10; i++)
            {
                _site.Run(1);
                _site.Send(Read(0, 2, unit: unit));
            }

            Assert.Equal(fault, _site.Get("fault"));
        }

        Assert.Equal(Refused(6, 4), _site.Send(WriteOne(31003, 1)));
        _site.Send(WriteOne(31008, 1));
        Assert.Equal("none", _site.Get("fault"));
    }
}
