using System;
using Dwell.Plants;
using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Text;

namespace Dwell.Nano;

internal delegate void Printer(string line);

/// <summary>Runs whose every bit goes into a hash. The same source runs on both runtimes, and must print the same lines.</summary>
internal static class Parity
{
    private const long Basis = unchecked((long)0xCBF29CE484222325);

    /// <summary>Every scenario with each law that it offers and, if it is a thermal or linear one, with mpc; the load runs too.</summary>
    public static void Benchmarks(Printer print)
    {
        foreach (string name in Words.Split(Scenarios.Names, ' '))
        {
            Scenario scenario = Scenarios.Find(name);
            for (int i = 0; i < scenario.VariantCount; i++)
            {
                Benchmark(print, name, scenario, scenario.VariantAt(i));
            }

            if (scenario.ScoredLoop == 1 && scenario.Preset is "rca-spm" or "effusion" or "crystal")
            {
                Benchmark(print, name, scenario, new Variant("law-mpc", "law mpc"));
            }
        }
    }

    /// <summary>Laws at odd settings on wild readings, where a compared NaN or a division by zero would part the runtimes.</summary>
    public static void RandomLaws(Printer print)
    {
        var bench = new FirmwareBench();
        foreach (string law in Words.Split(LawFactory.Names, '|'))
        {
            for (int seed = 1; seed <= 60; seed++)
            {
                var trial = new RandomTrial(bench, law, seed);
                long hash = Basis;
                for (int k = 0; k < 150; k++)
                {
                    hash = Mix(hash, trial.Step());
                }

                print("= " + law + " " + seed.ToString() + " " + (bench.Fault ?? "none") + " " + Show(hash));
            }
        }
    }

    /// <summary>Floats of every size, to text and back.</summary>
    public static void Numbers(Printer print)
    {
        var random = new NoiseSource(7);
        long hash = Basis;
        int wrong = 0;
        for (double size = 1e-45; size < 1e38; size *= 1.1)
        {
            float value = (float)(size * (2 * random.Uniform() - 1));
            string text = NumberText.ToText(value);
            wrong += NumberText.TryParse(text, out float back) && back == value ? 0 : 1;
            for (int i = 0; i < text.Length; i++)
            {
                hash = Mix(hash, text[i]);
            }
        }

        print("= numbers " + wrong.ToString() + " wrong " + Show(hash));
    }

    private static void Benchmark(Printer print, string name, Scenario scenario, Variant variant)
    {
        long hash = Basis;
        int samples = 0;
        for (int pass = 0; pass < (scenario.LoadPercent == 0 ? 1 : 2); pass++)
        {
            var run = new ScenarioRun(scenario, variant.Settings, new FirmwareBench(), pass == 1);
            while (run.Step())
            {
                hash = Mix(Mix(hash, run.Output), run.Value);
            }

            samples += run.Samples;
        }

        print("= " + name + " " + variant.Name + " " + samples.ToString() + " " + Show(hash));
    }

    // A float's low bits are 0 as a double, so the high half is folded down before the multiplication carries it up again.
    private static long Mix(long hash, double value)
    {
        hash ^= BitConverter.DoubleToInt64Bits(value);
        return unchecked((hash ^ ((hash >> 32) & 0xFFFFFFFFL)) * 0x100000001B3L);
    }

    private static string Show(long hash) => ((int)(hash >> 32)).ToString("X8") + ((int)hash).ToString("X8");
}
