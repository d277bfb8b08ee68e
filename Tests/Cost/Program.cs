using System.ComponentModel;
using Dwell.Nano;
using Dwell.Tests;

namespace Dwell.Cost;

/// <summary>Prints each law's cost on nanoCLR as a ratio to a textbook PID step of the same run, with heap and image sizes.</summary>
internal static class Program
{
    public static int Main()
    {
        string root = Directory.GetCurrentDirectory();
        if (!File.Exists(Path.Combine(root, "Firmware.sln")))
        {
            Console.Error.WriteLine("Run this from the folder that holds Firmware.sln.");
            return 2;
        }

        try
        {
            Console.Error.WriteLine("Counting every step under callgrind; this takes a few minutes.");
            PrintCosts(Callgrind.Measure(NanoTools.Build(root, "Tests/Nano", "Job=Cost")));
            PrintImages(root);
            return 0;
        }
        catch (Exception problem) when (problem is MissingToolException or InvalidOperationException or Win32Exception)
        {
            Console.Error.WriteLine($"{problem.Message}\nThe benchmark needs nanoFramework's packages, and nanoclr and valgrind on PATH.");
            return 1;
        }
    }

    private static void PrintCosts(Dictionary<string, long[]> series)
    {
        double empty = series["empty"].Average();
        double textbook = series["textbook"].Average() - empty;
        Console.WriteLine($"A textbook PID step takes {textbook:N0} instructions.\n");
        Console.WriteLine("| Law | Run | Mean step | Worst step | Heap bytes |\n|---|---|---:|---:|---:|");
        foreach (string name in LawCases.All)
        {
            string[] parts = name.Split('/');
            Console.WriteLine($"| `{parts[1]}` | `{parts[0]}` | {Ratios(series[name], empty, textbook)} | {HeapSize.Of(LawCases.Build(name)):N0} |");
        }

        double idle = series["empty-pass"].Average();
        Console.WriteLine($"| Whole pass | four `pid` loops, period 0.1 s | {Ratios(series["fast-pass"], idle, textbook)} | |");
        Console.WriteLine($"| Whole pass | the same, period 1 s | {Ratios(series["slow-pass"], idle, textbook)} | |\n");
    }

    private static string Ratios(long[] steps, double empty, double textbook) =>
        $"{(steps.Average() - empty) / textbook:0.0} × | {(steps.Max() - empty) / textbook:0.0} ×";

    private static void PrintImages(string root)
    {
        foreach (string board in new[] { "Boards/Esp32", "Boards/Stm32" })
        {
            foreach (FileInfo image in new DirectoryInfo(NanoTools.Build(root, board)).GetFiles("*.bin"))
            {
                Console.WriteLine($"{image.Name}: {image.Length:N0} bytes");
            }
        }
    }
}
