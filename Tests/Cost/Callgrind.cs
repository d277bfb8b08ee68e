using System.Globalization;
using Dwell.Tests;

namespace Dwell.Cost;

/// <summary>Counts the host instructions that nanoCLR spends on each step of the cost job.</summary>
internal static class Callgrind
{
    private const string Marker = "Library_corlib_native_System_Threading_Thread::SpinWait___STATIC__VOID__I4(CLR_RT_StackFrame&)";

    /// <returns>The count of every step, by series.</returns>
    public static Dictionary<string, long[]> Measure(string buildOutput)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("dwell-cost");
        try
        {
            string[] lines = NanoTools.Lines(NanoTools.Execute("valgrind",
            [
                "-q", "--tool=callgrind", "--trace-children=yes", "--combine-dumps=yes", "--dump-line=no", "--dump-before=" + Marker,
                "--callgrind-out-file=" + Path.Combine(folder.FullName, "%p"), "nanoclr", "run", "--assemblies", .. NanoTools.Assemblies(buildOutput),
            ]).Log);
            if (!lines.Contains("job done"))
            {
                throw new InvalidOperationException("the job did not finish on nanoCLR:\n" + string.Join('\n', lines));
            }

            long[] spans =
            [
                .. File.ReadLines(folder.GetFiles().MaxBy(file => file.Length)!.FullName)
                    .Where(line => line.StartsWith("totals:", StringComparison.Ordinal))
                    .Select(line => long.Parse(line[7..], CultureInfo.InvariantCulture)),
            ];
            return Split(lines, spans);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Dictionary<string, long[]> Split(string[] lines, long[] spans)
    {
        Dictionary<string, long[]> series = [];
        int next = 0;
        foreach (string line in lines)
        {
            if (line.Split(' ') is ["spans", string name, string text])
            {
                int count = int.Parse(text, CultureInfo.InvariantCulture);
                series[name] = [.. spans.Skip(next + 1).Take(count)];
                next += count + 1;
            }
        }

        return spans.Length == next + 1 ? series : throw new InvalidOperationException(
            $"callgrind closed {spans.Length} counts and not {next + 1}; it needs a nanoCLR that has its symbols");
    }
}
