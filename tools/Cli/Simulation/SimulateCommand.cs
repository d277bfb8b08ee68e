using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Dwell.Cli.Output;
using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Laws;

namespace Dwell.Cli.Simulation;

/// <summary><c>dwell simulate</c>: the firmware against an emulated plant.</summary>
internal sealed class SimulateCommand : Command
{
    private const string Help = """
        Run the firmware against an emulated plant, print the figures, and write a plot and a CSV.
        Examples:
          dwell simulate rca-spm
          dwell simulate effusion --law imc,mpc,pid --param noise=0.02 --param gain=9
          dwell simulate --list
        """;

    private const int MostLaws = 7;

    private static readonly JsonSerializerOptions JsonStyle = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Argument<string?> _name = new("PLANT") { Description = "A plant or benchmark; see --list", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string[]> _laws = new("--law") { Description = $"The law; give up to {MostLaws}, with commas, to compare them [default: the paper's]", HelpName = "LAW" };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON" };
    private readonly Option<bool> _list = new("--list") { Description = "List the benchmarks, or with PLANT its laws and figures" };
    private readonly Option<string> _folder = OutputFile.FolderOption();
    private readonly Option<bool> _noFiles = new("--no-files") { Description = "Write no plot and no CSV" };
    private readonly ScenarioOptions _overrides;

    public SimulateCommand()
        : base("simulate", Help)
    {
        Arguments.Add(_name);
        Options.Add(_laws);
        _overrides = new ScenarioOptions(this);
        foreach (Option option in new Option[] { _json, _list, _folder, _noFiles })
        {
            Options.Add(option);
        }

        SetAction(parsed =>
        {
            try
            {
                return Run(parsed);
            }
            catch (ArgumentException refused)
            {
                throw new UsageException(refused.Message);
            }
        });
    }

    /// <summary>The variants that a list such as "imc,mpc" names; the scenario's first for an empty list.</summary>
    public static Variant[] ChooseLaws(Scenario scenario, IEnumerable<string> lists)
    {
        string[] known = [.. ScenarioListing.Variants(scenario).Select(variant => variant.Name).Union(LawFactory.Names.Split('|'))];
        string[] names = [.. lists.SelectMany(list => list.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries)).Distinct()];
        if (names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw new UsageException($"no law '{unknown}'; this plant takes {string.Join(", ", known)}");
        }

        return names.Length > MostLaws ? throw new UsageException($"--law takes at most {MostLaws} laws")
            : names.Length == 0 ? [scenario.VariantAt(0)]
            : [.. names.Select(scenario.FindVariant)];
    }

    private int Run(ParseResult parsed)
    {
        TextWriter output = parsed.InvocationConfiguration.Output;
        string? name = parsed.GetValue(_name)?.ToLowerInvariant();
        if (name is null)
        {
            ScenarioListing.WriteAll(parsed.GetValue(_list) ? output : throw new UsageException("name a plant, such as rca-spm; --list shows them all"));
            return ExitStatus.Done;
        }

        Scenario scenario = Scenarios.Find(name);
        string settings = _overrides.Apply(parsed, scenario);
        if (parsed.GetValue(_list))
        {
            ScenarioListing.WriteOne(output, scenario);
            return ExitStatus.Done;
        }

        LawResult[] results =
        [
            .. ChooseLaws(scenario, parsed.GetValue(_laws) ?? [])
                .Select(variant => new LawResult(variant, Outcome.Of(scenario, variant.Settings + settings, new FirmwareBench()))),
        ];
        string? stem = parsed.GetValue(_noFiles) ? null : Path.Combine(parsed.GetValue(_folder)!, name);
        if (stem is not null)
        {
            RunFiles.WriteCsv(stem + ".csv", results);
            RunFiles.WritePlot(stem + ".png", scenario, results);
        }

        Print(parsed, new RunReport(scenario, results, !_overrides.AnyGiven(parsed)), stem);
        string[] trips = [.. results.Select(result => result.Trip).OfType<string>()];
        return trips.Length == 0 ? ExitStatus.Done : throw new CommandException(string.Join("; ", trips));
    }

    private void Print(ParseResult parsed, RunReport report, string? stem)
    {
        TextWriter output = parsed.InvocationConfiguration.Output;
        if (parsed.GetValue(_json))
        {
            JsonObject json = report.ToJson();
            json["plot"] = stem is null ? null : stem + ".png";
            json["csv"] = stem is null ? null : stem + ".csv";
            output.WriteLine(json.ToJsonString(JsonStyle));
            return;
        }

        report.WriteText(output);
        if (stem is not null)
        {
            output.WriteLine($"Wrote {stem}.png and {stem}.csv");
        }
    }
}
