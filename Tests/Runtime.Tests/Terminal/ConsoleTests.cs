using System.Text;
using Dwell.Runtime.Parameters;

namespace Dwell.Runtime.Tests.Terminal;

public class ConsoleTests
{
    private readonly Rig _rig = new();

    [Fact]
    public void A_bench_starts_a_run_as_the_contract_shows()
    {
        _rig.Ok("hil on", "preset effusion", "set mode manual manual 50");
        Assert.Equal(["ok 50"], _rig.Ask("hil 1300"));
        _rig.Ok("hil 1300", "set sp 1320 mode auto");

        Assert.Equal(["ok 100"], _rig.Ask("hil 1300"));
    }

    [Fact]
    public void Case_spaces_and_line_ends_do_not_matter()
    {
        _rig.Link.Send("  SET   Loop1.SP\t12.5 \rget sp\r\n\r\n\nGet LOOP1.sp\n"u8);

        Assert.Equal(["ok", "ok 12.5", "ok 12.5"], _rig.Drain());
    }

    [Theory]
    [InlineData("set sp 5 out.max 101", "range", "out.max takes 0..100")]
    [InlineData("set sp 5 out.min 60 out.max 50", "conflict", "out.min 60 must be below out.max 50")]
    [InlineData("set sp 5 pv 3", "readonly", "pv is read only")]
    [InlineData("set sp 5 law", "syntax", "has no value")]
    [InlineData("set sp 5 law fuzzy", "range", "pid|apc")]
    [InlineData("set sp nan", "syntax", "finite number")]
    [InlineData("set sp 1,5", "syntax", "finite number")]
    [InlineData("set sp 5 pid.kpp 1", "unknown", "pid.kp")]
    [InlineData("set loop5.sp 1", "unknown", "loop1 to loop4")]
    [InlineData("set sp 5 input 1.5", "range", "whole number")]
    [InlineData("set sp 5 law imc model.gain 0", "conflict", "model.gain")]
    [InlineData("set sp 5 law imc model.type integrating", "conflict", "stable")]
    [InlineData("set sp 5 law imc model.type armax armax.a1 -1.01 armax.b1 1", "conflict", "stable")]
    [InlineData("set sp 5 loop2.limit.low 2000", "conflict", "loop2")]
    [InlineData("set sp 5 sp.max 4", "range", "sp 5 is outside")]
    [InlineData("set cascade.from 2 loop2.cascade.from 1", "conflict", "circle")]
    [InlineData("preset kettle", "unknown", "effusion")]
    [InlineData("stauts", "unknown", "status")]
    [InlineData("get", "syntax", "get NAME")]
    [InlineData("hil 20", "state", "hil on")]
    [InlineData("set sp 5\u00ff", "syntax", "ASCII")]
    public void A_bad_line_names_its_cause_and_changes_nothing(string line, string code, string cause)
    {
        string[] before = _rig.Ask("list all");

        string error = _rig.Err(line);

        Assert.StartsWith(code + " ", error, StringComparison.Ordinal);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Equal(before, _rig.Ask("list all"));
    }

    [Fact]
    public void A_line_holds_256_bytes_and_no_more()
    {
        _rig.Ok("set sp 7".PadRight(256));

        Assert.Contains("256", _rig.Err("set sp 8".PadRight(257)), StringComparison.Ordinal);
        Assert.Contains("256", _rig.Err(new string('9', 1_000_000)), StringComparison.Ordinal);
        Assert.Equal("7", _rig.Get("sp"));
    }

    [Fact]
    public void Every_parameter_has_a_unique_name_a_help_line_and_a_default_in_range()
    {
        HashSet<string> names = [];
        foreach (ParameterBlock block in _rig.Firmware.Settings.Blocks.Where(block => block.Number <= 1))
        {
            foreach (Parameter parameter in Enumerable.Range(0, block.Values.Length).Select(block.Describe).OfType<Parameter>())
            {
                Assert.True(names.Add((block.Scope == Scope.Loop ? "" : block.Prefix) + parameter.Name), parameter.Name);
                Assert.NotEmpty(parameter.Help);
                Assert.DoesNotContain(' ', parameter.Unit);
                Assert.True(!parameter.IsWritable || parameter.Accepts(parameter.Default), parameter.Name);
            }
        }
    }

    [Fact]
    public void List_gives_value_unit_range_access_and_help() => Assert.Matches(@"^loop1\.out\.max +100 +% +0\.\.100 +rw +Highest output$", _rig.Ask("list out.max")[0]);

    [Fact]
    public void Every_preset_survives_a_dump_staged_into_another_board()
    {
        foreach (string preset in Presets.Names.Split('|'))
        {
            _rig.Ok("preset " + preset);
            string[] dump = _rig.Ask("dump");
            var other = new Rig();

            other.Ok([.. dump.SkipLast(1).Select(line => "stage " + line), "commit"]);

            Assert.Equal(dump, other.Ask("dump"));
            Assert.Equal("off", _rig.Get("mode"));
        }
    }

    [Fact]
    public void Defaults_stops_the_loops_and_restores_every_setting()
    {
        string[] before = _rig.Ask("dump");
        _rig.Ok("hil on", "preset crystal", "set mode auto loop3.sp 4 host.timeout 9", "hil 200");

        _rig.Ok("defaults");

        Assert.Equal(before, _rig.Ask("dump"));
        Assert.Equal(0, _rig.Hil(200));
    }

    [Fact]
    public void Echo_shows_typing_and_backspace_mends_it()
    {
        Assert.Equal(["ok", "> "], _rig.Ask("echo on"));

        _rig.Link.Send("set sp 19\b\u001b[A2\r"u8);
        while (_rig.Console.Poll())
        {
        }

        Assert.Equal("set sp 19\b \b2\nok\n> ", Encoding.ASCII.GetString(_rig.Link.Take()));
        Assert.Equal(12, _rig.Firmware.Loops[0].Values[1]);
    }

    [Fact]
    public void The_stream_gives_a_header_and_a_row_for_every_second_sample()
    {
        _rig.Ok("hil on", "set period 0.5 sp 30 mode manual manual 12.5", "stream on 2");

        _rig.Ok("hil 20", "hil 21", "hil 22.5", "hil 23", "stream off", "hil 24");

        Assert.Equal(["# time,pv1,sp1,out1", "# 0.000,20,30,12.5", "# 1.000,22.5,30,12.5"], _rig.Unasked.Where(line => line.Count(c => c == ',') == 3));
    }

    [Fact]
    public void The_lock_refuses_every_change_but_a_stop()
    {
        _rig.Ok("hil on", "set mode manual manual 30 loop2.mode manual", "hil 20 20", "lock 0123");

        foreach (string line in new[] { "set sp 1", "set mode off sp 1", "set mode auto", "preset generic", "defaults", "hil off", "autotune", "lock off", "unlock 00123" })
        {
            Assert.StartsWith("locked ", _rig.Err(line), StringComparison.Ordinal);
        }

        Assert.DoesNotContain(_rig.Ask("list all").Concat(_rig.Ask("dump")), line => line.Contains("0123", StringComparison.Ordinal));
        _rig.Ok("set mode off", "status", "stop");
        Assert.All(_rig.Firmware.Loops, loop => Assert.Equal(0, loop.Output));
        _rig.Ok("unlock 0123", "set sp 1");
    }

    [Fact]
    public void Three_wrong_PINs_cost_half_a_minute()
    {
        _rig.Firmware.Tick(0);
        _rig.Ok("lock 4711");
        Assert.All("1111 2222 3333".Split(' '), pin => Assert.Equal("locked wrong PIN", _rig.Err("unlock " + pin)));

        Assert.Contains("wait", _rig.Err("unlock 4711"), StringComparison.Ordinal);
        _rig.Firmware.Tick(30_000);
        _rig.Ok("unlock 4711");
    }

    [Fact]
    public void The_event_log_keeps_the_latest_32()
    {
        _rig.Ok("hil on");
        for (int i = 0; i < 50; i++)
        {
            _rig.Ok("set mode manual", "hil 20", "stop");
        }

        string[] events = _rig.Ask("events");

        Assert.Equal(33, events.Length);
        Assert.Equal(["49 loop1 mode manual", "50 loop1 mode off", "ok"], events[^3..]);
    }

    [Fact]
    public void Hil_shows_each_loop_in_use_and_leaving_it_stops_them()
    {
        _rig.Ok("hil on", "set mode manual manual 10 loop3.mode manual loop3.manual 30");

        Assert.Equal("10 0 30", _rig.Ok("hil 1 2 3"));
        _rig.Ok("hil off");
        Assert.Equal(["off", "off"], new[] { _rig.Get("mode"), _rig.Get("loop3.mode") });
    }

    [Theory]
    [InlineData("1e-50")]
    [InlineData("-4.9406564584124654e-324")]
    public void A_bench_whose_plant_has_decayed_below_the_smallest_float_reads_zero(string reading)
    {
        _rig.Ok("hil on", "hil 5", "hil " + reading);

        Assert.Equal("0", _rig.Get("pv"));
        Assert.StartsWith("syntax", _rig.Err("hil 1e50"));
    }

    [Fact]
    public void Timing_reports_a_step_of_the_loops_law_and_leaves_the_loop_alone()
    {
        _rig.Ok("hil on", "preset effusion", "set mode manual manual 50", "hil 1300");
        string[] before = _rig.Ask("list all");

        Assert.Matches(@"^law=imc steps=[1-9]\d* step\.us=[\d.e-]+ period\.percent=[\d.e-]+$", _rig.Ok("timing"));
        Assert.Equal(before, _rig.Ask("list all"));
    }
}
