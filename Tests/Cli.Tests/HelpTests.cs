using System.CommandLine;

namespace Dwell.Cli.Tests;

public class HelpTests
{
    public static TheoryData<string> Commands => [.. Paths(Program.Commands())];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_has_help_with_examples_that_parse(string command)
    {
        using var scratch = new Scratch();

        var (status, output, _) = scratch.Run(command + " --help");

        string[] examples = [.. output.Split('\n').Select(line => line.Replace("Example:", "").Trim()).TakeWhile(line => line != "Usage:").Where(line => line.StartsWith($"dwell {command}", StringComparison.Ordinal))];
        Assert.Equal(0, status);
        Assert.Contains("Example", output);
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(Program.Commands().Parse(example["dwell ".Length..].Split(" > ")[0]).Errors));
    }

    private static IEnumerable<string> Paths(Command parent) =>
        parent.Subcommands.SelectMany(command => Paths(command).Select(path => $"{command.Name} {path}").Prepend(command.Name));
}
