using Dwell.Runtime.Text;

namespace Dwell.Runtime.Parameters;

/// <summary>Ready configurations, each as the NAME VALUE pairs that differ from the defaults.</summary>
public static class Presets
{
    public const string Names =
        "generic"

        + "";

    // A preset describes a plant and not the wiring, so it leaves the parameters of the output hardware alone.
    private const int FirstOutputId = 65;

    /// <summary>Fills a change with a preset. Loop 1, and any other loop that it names, starts from the defaults and off.</summary>
    public static Refusal? Load(string name, Settings settings, Change change)
    {
        if (Pairs(name) is not { } pairs)
        {
            return Refusal.Unknown("no preset " + Words.Quote(name) + "; there are " + Names);
        }

        for (int number = 1; number <= Settings.LoopCount; number++)
        {
            ParameterBlock loop = settings.Loop(number);
            if (number == 1 || pairs.IndexOf(loop.Prefix) >= 0)
            {
                change.Reset(loop, 0, FirstOutputId - 1);
                change.Reset(loop, ParameterTable.FirstLawId, loop.Values.Length - 1);
            }
        }

        return change.SetPairs(Words.Split(pairs, ' '), 0);
    }

    private static string? Pairs(string name) => name switch
    {
        "generic" => "",

        // rca-spm

        // ph-acetic

        // effusion

        // crystal

        _ => null,
    };
}
