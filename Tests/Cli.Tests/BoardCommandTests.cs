using Dwell.Cli.Tests.Link;

namespace Dwell.Cli.Tests;

public class BoardCommandTests
{
    [Fact]
    public void A_script_gets_one_reply_a_line_and_its_store_outlives_the_run()
    {
        using var scratch = new Scratch();
        Assert.Equal(["ok", "ok", "ok"], Replies("set sp 9.8999\r\nsave\n\nset sp 1", "--stdio", "--store", scratch["flash"]));
        Assert.Equal(["ok 9.8999"], Replies("get sp\n", "--stdio", "--store", scratch["flash"], "--model", "stm32"));
    }

    [Fact]
    public void A_script_may_begin_with_a_byte_order_mark() => Assert.Equal(["ok off"], Replies("\uFEFFget mode\r\n"));

    [Fact]
    public void A_file_named_as_the_store_by_mistake_is_kept_beside_it()
    {
        using var scratch = new Scratch();
        scratch.Write("bath.conf", "sp 135\n");
        Assert.Equal(["ok", "ok"], Replies("set sp 3\nsave\n", "--store", scratch["bath.conf"]));
        Assert.Equal(["ok 3", "ok", "ok"], Replies("get sp\nset sp 4\nsave\n", "--store", scratch["bath.conf"]));
        Assert.Equal("sp 135\n", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch[""], "*.bak"))));
    }

    [Fact]
    public void A_plant_is_wired_and_read_before_the_first_request() => Assert.Equal(["ok max31856", "ok 1300"], Replies("get in1.type\nget pv\n", "--plant", "effusion"));

    [Fact]
    public void A_planned_fault_trips_a_running_loop()
    {
        using Child board = Child.Dwell("board", "--plant", "generic", "--speed", "1000", "--fault", "open-sensor@30");
        Child.Await(() => Ask("get in1.fault") == "ok open", "the fault");
        Ask("set mode auto");
        Child.Await(() => Ask("get fault") == "ok sensor-open", "the trip");
        Assert.Equal(0, board.Finish().Status);

        string Ask(string line)
        {
            board.Process.StandardInput.WriteLine(line);
            return Enumerable.Range(0, 100).Select(_ => board.Process.StandardOutput.ReadLine()).First(reply => reply[0] != '#');
        }
    }

    [Theory]
    [InlineData("--plant kettle", 2, "no plant 'kettle'")]
    [InlineData("--speed 0", 2, "--speed must be")]
    [InlineData("--speed NaN", 2, "--speed takes a finite number")]
    [InlineData("--fault fire", 2, "open-sensor")]
    [InlineData("--fault nack@9-3", 2, "nack@60-90")]
    [InlineData("--stdio --port @port", 2, "not both")]
    [InlineData("--port @port --modbus @port", 2, "a device each")]
    [InlineData("--port @port", 1, "port")]
    [InlineData("--store @missing/flash", 1, "no such folder")]
    [InlineData("--store @large", 1, "not a board's store")]
    public void A_bad_option_is_refused_with_its_cause(string options, int status, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write("large", new string('x', 300_000));
        var result = scratch.Run("board " + options);
        Assert.Equal(status, result.Status);
        Assert.Contains(cause, result.Error);
    }

    private static string[] Replies(string script, params string[] options)
    {
        using Child board = Child.Dwell(["board", .. options]);
        board.Process.StandardInput.Write(script);
        var (status, output, error) = board.Finish();
        Assert.True(status == 0, error);
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#')];
    }
}
