using Dwell.Controllers.Numerics;

namespace Dwell.Plants.Benchmarks;

/// <summary>All the results of a scenario: its run and, where it has a load, the second run and the difference that the load made.</summary>
public sealed class Outcome
{
    public readonly Trace Trace;

    /// <summary>Null without a load, or when the first run tripped.</summary>
    public readonly Trace? Loaded;

    /// <summary>The integral of the size of <see cref="LoadResponse"/>, in the scenario's unit of time.</summary>
    public readonly double LoadIae;

    private readonly bool _againstSetpoint;

    public Outcome(Scenario scenario, Trace trace, Trace? loaded)
    {
        Trace = trace;
        Loaded = loaded;
        _againstSetpoint = scenario.LoadSeconds == 0;
        for (int k = 0; loaded != null && k < loaded.Count; k++)
        {
            LoadIae += Elementary.Abs(LoadResponse(k)) * trace.Run.PeriodSeconds / (scenario.IaeInMinutes ? 60 : 1);
        }
    }

    public Score Score => Trace.Run.Score;

    public string? Fault => Trace.Run.Fault ?? Loaded?.Run.Fault;

    /// <summary>What is left of the load's effect at the end.</summary>
    public double LoadOffset => Loaded == null || Loaded.Count == 0 ? 0 : LoadResponse(Loaded.Count - 1);

    /// <summary>Runs one of <see cref="Scenarios.Names"/> with a variant or law, on the firmware in this process.</summary>
    public static Outcome Of(string scenarioName, string law)
    {
        Scenario scenario = Scenarios.Find(scenarioName);
        return Of(scenario, scenario.FindVariant(law).Settings, new FirmwareBench());
    }

    /// <inheritdoc cref="ScenarioRun(Scenario, string, IBench, bool)"/>
    public static Outcome Of(Scenario scenario, string settings, IBench bench)
    {
        Trace trace = new Trace(new ScenarioRun(scenario, settings, bench)).Finish();
        bool again = scenario.LoadPercent != 0 && trace.Run.Fault == null;
        return new Outcome(scenario, trace, again ? new Trace(new ScenarioRun(scenario, settings, bench, true)).Finish() : null);
    }

    /// <summary>How far the load had moved the value at the start of period k.</summary>
    public double LoadResponse(int k) => Loaded == null ? 0 : Loaded.Values[k] - (_againstSetpoint ? Loaded.Setpoints[k] : Trace.Values[k]);
}
