using System.CommandLine;

namespace Dwell.Cli;

internal static class Program
{
    public static int Main(string[] args) => Run(args, Console.Out, Console.Error);

    /// <summary>Runs one command line. Commands write only to the two writers, so tests can call this in process.</summary>
    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        ParseResult parsed = Commands().Parse(args);
        if (parsed.Errors.Count > 0)
        {
            foreach (var problem in parsed.Errors)
            {
                error.WriteLine($"dwell: {problem.Message}");
            }

            error.WriteLine("Add --help for the usage and an example.");
            return ExitStatus.WrongUsage;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception problem) when (problem is CommandException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"dwell: {problem.Message}");
            return problem is UsageException ? ExitStatus.WrongUsage : ExitStatus.Failed;
        }
    }

    public static RootCommand Commands() => new("Simulate, identify, tune and bench-test Dwell process controllers.")
    {
        new Simulation.SimulateCommand(),
        new Training.TrainCommand(),
        new Design.DesignCommand(),
        new Bench.BenchCommand(),
        new Virtual.BoardCommand(),
        new Identification.IdentifyCommand(),
        new Tuning.TuneCommand(),
        new Logs.PlotCommand(),
        new ScenarioFiles.ScenarioCommand(),
        new Hil.HilCommand(),
        new Watching.ExciteCommand(),
        new Watching.MonitorCommand(),
        new Configuration.ConfigCommand(),
        new Link.PortsCommand(),
        new Link.ConsoleCommand(),
    };
}
