using System;

namespace Dwell.Nano;

internal static class Job
{
    /// <summary>nanoCLR ends silently on an unhandled exception, so a job says how it ended.</summary>
    public static void Run(Action job)
    {
        try
        {
            job();
            Console.WriteLine("job done");
        }
        catch (Exception problem)
        {
            Console.WriteLine("job failed: " + problem.ToString() + "\n" + problem.StackTrace);
        }
    }
}

internal static class ParityJob
{
    public static void Main() => Job.Run(() => Parity.Benchmarks(Console.WriteLine));
}

internal static class StressJob
{
    public static void Main() => Job.Run(() =>
    {
        Parity.Numbers(Console.WriteLine);
        Parity.RandomLaws(Console.WriteLine);
    });
}

internal static class FieldJob
{
    public static void Main() => Job.Run(() => FieldSession.Run(Console.WriteLine));
}
