using System.CommandLine;
using System.Text.Json;
using Dwell.Cli.Tests.Link;

namespace Dwell.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("excite --port @port --amplitude 1,5 --seconds 60", "--amplitude takes a finite number such as 12.5, not '1,5'")]
    [InlineData("tune --gain 2 --tau 120,15", "--tau takes a finite number")]
    [InlineData("simulate effusion --seconds ten", "--seconds takes a finite number")]
    [InlineData("design --gain Infinity", "--gain takes a finite number")]
    [InlineData("monitor --port @port --loop 1.5", "--loop takes a whole number, not '1.5'")]
    [InlineData("tune --gain 0 --tau 5", "gain must be")]
    [InlineData("simulate --jsn", "simulate has no option '--jsn'")]
    [InlineData("simulate --list --json", "does not go with --json")]
    [InlineData("simulat", "no command 'simulat'; there are simulate, ")]
    [InlineData("config", "name a command: pull, diff, push")]
    [InlineData("", "name a command: simulate, ")]
    public void A_mistake_is_named_and_nothing_runs(string arguments, string cause)
    {
        var (status, output, error) = _scratch.Run(arguments);

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(cause, error);
    }

    [Fact]
    public void A_word_that_starts_with_an_at_sign_stays_text()
    {
        ParseResult parsed = Usage.Parse(Program.Commands(), ["plot", "run.csv", "--title", "@home"]);

        Assert.Equal("@home", parsed.GetValue<string>("--title"));
    }

    [Fact]
    public void Help_lists_the_commands_without_their_examples_and_also_works_as_a_command()
    {
        string listing = _scratch.Run("help").Output;

        Assert.All(Program.Commands().Subcommands, command => Assert.Contains($"\n  {command.Name} ", listing));
        Assert.DoesNotContain("dwell tune model.json", listing);
        Assert.Contains("dwell tune model.json", _scratch.Run("help tune").Output);
    }

    [Fact]
    public void An_output_folder_that_is_a_file_is_named_and_kept()
    {
        _scratch.Write("notes", "mine");

        var (status, _, error) = _scratch.Run("simulate generic --out @notes");

        Assert.Equal((1, "mine"), (status, File.ReadAllText(_scratch["notes"])));
        Assert.Contains("notes is a file, not a folder", error);
    }

    [Fact]
    public void A_move_that_is_over_within_one_period_settles_at_its_end_and_not_at_once() =>
        Assert.Equal(3600, _scratch.Json("simulate effusion --set period=3600 --no-files").GetProperty("runs")[0].GetProperty("settling").GetDouble());

    [Fact]
    public void A_long_run_that_is_interrupted_leaves_no_partial_file()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs POSIX signals.");
        using Child dwell = Child.Dwell("simulate", "generic", "--set", "period=0.002", "--seconds", "600", "--out", _scratch[""]);
        Child.Await(() => Directory.GetFiles(_scratch[""]).Length > 0 || dwell.Process.HasExited, "the CSV");

        dwell.PressCtrlC();
        dwell.Finish();

        Assert.Empty(Directory.GetFiles(_scratch[""], "*.partial"));
        Assert.Equal(1 + 300_000, File.ReadLines(_scratch["generic.csv"]).Count());
    }

    [Fact]
    public void Json_is_utf8_in_any_locale()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs a POSIX locale.");
        using var dwell = new Child("env", "LC_ALL=de_DE.ISO-8859-1", "dotnet", typeof(Program).Assembly.Location, "simulate", "generic", "--no-files", "--json");

        Assert.Equal("°C", JsonElement.Parse(dwell.Finish().Output).GetProperty("unit").GetString());
    }

    [Fact]
    public void A_full_disk_under_both_outputs_ends_with_status_1()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs /dev/full.");
        using var dwell = new Child("sh", "-c", "dotnet \"$0\" simulate --list >/dev/full 2>&1", typeof(Program).Assembly.Location);

        Assert.Equal(1, dwell.Finish().Status);
    }
}
