using static Dwell.Runtime.Tests.Field.Frames;

namespace Dwell.Runtime.Tests.Field;

public class ModbusFramingTests
{
    private static readonly byte[] Check = Read(0, 2);
    private static readonly byte[] CheckReply = Sealed([1, 3, 4, .. Bytes(1234.5f)]);

    private readonly Site _site = new();

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(2000)]
    public void A_request_after_junk_is_answered(int silenceMs)
    {
        var random = new Random(silenceMs);
        for (int length = 1; length < 900; length++)
        {
            Assert.Empty(_site.Send(random.GetItems<byte>([0, 1, 2, 3, 6, 16, 0x55, 0xFF], length), silenceMs));
            Assert.Equal(CheckReply, _site.Send(Check));
        }
    }

    [Fact]
    public void A_request_after_a_write_that_broke_off_is_answered()
    {
        byte[] write = WriteFloats(1060, -100, 900, 5, 600);
        for (int length = 1; length < write.Length; length++)
        {
            Assert.Empty(_site.Send(write.AsSpan(0, length)));
            Assert.Equal(CheckReply, _site.Send(Check));
        }

        Assert.Equal("1800", _site.Get("limit.high"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(900)]
    public void A_write_in_two_pieces_is_applied_once(int pauseMs)
    {
        for (int sp = 0; sp < 1300; sp++)
        {
            byte[] write = WriteFloats(1002, sp);
            int split = 1 + sp % (write.Length - 1);
            Assert.Empty(_site.Send(write.AsSpan(0, split), pauseMs));
            Assert.Equal(Read(1002, 2, 16), _site.Send(write.AsSpan(split)));
            Assert.Equal(sp, _site.Number("sp"));
        }

        Assert.Contains("requests=1300 exceptions=0", _site.Rig.Ask("modbus")[0]);
    }

    [Fact]
    public void Pieces_more_than_a_second_apart_are_not_joined()
    {
        _site.Send(Check.AsSpan(0, 4), 1001);
        Assert.Empty(_site.Send(Check.AsSpan(4)));
    }

    [Fact]
    public void The_reply_waits_for_three_and_a_half_characters_of_silence()
    {
        _site.Ok("set modbus.baud 1200", "save");
        _site.PowerCycle();
        Assert.Empty(_site.Send(Check, 32));
        Assert.Equal(CheckReply, _site.Send([], 2));
    }

    [Fact]
    public void A_request_with_any_bit_flipped_is_ignored()
    {
        for (int bit = 0; bit < 64; bit++)
        {
            byte[] write = WriteOne(31001, 500);
            write[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Empty(_site.Send(write));
        }

        Assert.Equal("0", _site.Get("sp"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void Another_units_traffic_is_ignored_even_when_its_data_looks_like_a_request(int silenceMs)
    {
        byte[] start = WriteOne(31003, 1);
        foreach (byte[] frame in new[] { WriteOne(31003, 1, unit: 2), WriteBytes(0, start, unit: 2), Read(0, 4, 16, 2), Sealed([2, 3, 8, .. start]), Sealed(2, 0x83, 2) })
        {
            Assert.Empty(_site.Send(frame, silenceMs));
        }

        Assert.Equal(CheckReply, _site.Send(Check));
        Assert.Equal("off", _site.Get("mode"));
    }

    [Fact]
    public void A_pause_inside_another_units_write_does_not_expose_its_data()
    {
        byte[] write = WriteBytes(0, WriteOne(31003, 1), unit: 2);
        Assert.Empty(_site.Send(write.AsSpan(..^2)));
        Assert.Empty(_site.Send(write.AsSpan(^2..)));
        Assert.Equal("off", _site.Get("mode"));
    }

    [Fact]
    public void After_a_busy_spell_a_broadcast_is_carried_out_and_only_the_latest_request_is_answered()
    {
        Assert.Equal(CheckReply, _site.Send([.. WriteOne(31001, 500, unit: 0), .. Read(1000, 2), .. Check]));
        Assert.Equal("50", _site.Get("sp"));
    }

    [Fact]
    public void The_longest_write_is_taken_behind_other_traffic()
    {
        _site.Send(Enumerable.Repeat((byte)0x55, 300).ToArray());
        Assert.Equal(Read(21032, 122, 16), _site.Send(WriteFloats(21032, [.. Enumerable.Range(0, 61).Select(i => i % 4 == 0 ? 99f : 0)])));
        Assert.Equal("99", _site.Get("prog1.seg16.target"));
    }

    [Fact]
    public void An_exception_reply_on_the_line_is_not_answered() => Assert.Empty(_site.Send(Refused(3, 2)));
}
