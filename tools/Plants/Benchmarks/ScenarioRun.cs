using System;
using Dwell.Runtime.Text;

namespace Dwell.Plants.Benchmarks;

/// <summary>One pass through a scenario, a sample at a time and in fixed memory. It goes on after a trip, as the plant would.</summary>
public sealed class ScenarioRun
{
    public const int MaxSamples = 10_000_000;

    private const int RestSamples = 3;

    public readonly Plant Plant;
    public readonly Score Score;
    public readonly double PeriodSeconds;
    public readonly int SampleCount;

    /// <summary>The samples taken so far.</summary>
    public int Samples;

    /// <summary>The cause of the first trip, or null, and when it came.</summary>
    public string? Fault;
    public double FaultSeconds;

    private readonly Scenario _scenario;
    private readonly IBench _bench;
    private readonly bool _loaded;
    private int _nextEvent;

    /// <summary>Configures the firmware, starts the plant and brings both to time 0.</summary>
    /// <param name="scenario">The experiment.</param>
    /// <param name="settings">NAME VALUE pairs on top of the scenario's, such as a <see cref="Variant"/>'s.</param>
    /// <param name="bench">The firmware to run.</param>
    /// <param name="loaded">True for the scenario's second run, which has its load.</param>
    /// <exception cref="ArgumentException">The plant or the firmware refuses a value; the message says why.</exception>
    public ScenarioRun(Scenario scenario, string settings, IBench bench, bool loaded = false)
    {
        _scenario = scenario;
        _bench = bench;
        _loaded = loaded;
        Plant = scenario.CreatePlant();
        bench.LoadPreset(scenario.Preset);
        Apply(scenario.Settings + " " + settings);
        PeriodSeconds = bench.PeriodSeconds;
        double samples = scenario.Seconds / PeriodSeconds + 0.5;
        if (samples < 1 || samples >= MaxSamples + 1)
        {
            throw new ArgumentException("a run must last from one period to ten million periods");
        }

        SampleCount = (int)samples;
        bench.Attach(Plant);
        if (scenario.StartsAtRest)
        {
            Apply("mode manual manual " + NumberText.ToText((float)Plant.RestOutput));
            for (int i = 0; i < RestSamples; i++)
            {
                bench.Advance();
            }

            bench.Attach(Plant);
        }

        NoteFault();
        Apply(HoldsSetpoint ? "mode auto" : scenario.Start);
        Score = new Score(scenario, PeriodSeconds, Value);
    }

    public double TimeSeconds => Samples * PeriodSeconds;

    /// <summary>The scored value now, without sensor noise.</summary>
    public double Value => Plant.TrueValue(_scenario.ScoredLoop - 1);

    public float Setpoint => _bench.Setpoint(_scenario.ScoredLoop);

    /// <summary>The demand over the last period.</summary>
    public float Output => _bench.Output;

    private bool HoldsSetpoint => _loaded && _scenario.LoadSeconds == 0;

    /// <summary>Runs one period.</summary>
    /// <returns>False, with nothing done, when the run is over.</returns>
    public bool Step()
    {
        if (Samples == SampleCount)
        {
            return false;
        }

        // Half a millisecond covers the rounding of a time that is a whole number of periods.
        double now = TimeSeconds + 0.0005;
        if (_loaded && _scenario.LoadSeconds <= now && _scenario.LoadSeconds > now - PeriodSeconds)
        {
            Plant.Parameters.Set("load", Plant.Parameters.Find("load").Value + _scenario.LoadPercent);
        }

        while (_nextEvent < _scenario.EventCount && _scenario.EventAt(_nextEvent).TimeSeconds <= now)
        {
            ScenarioEvent due = _scenario.EventAt(_nextEvent++);
            if (due.ChangesPlant)
            {
                Plant.Parameters.Set(due.Text, due.Value);
            }
            else if (!HoldsSetpoint)
            {
                Apply(due.Text);
            }
        }

        _bench.Advance();
        NoteFault();
        Samples++;
        Score.Add(TimeSeconds, Value, Setpoint);
        return true;
    }

    private void NoteFault()
    {
        if (Fault == null && (Fault = _bench.Fault) != null)
        {
            FaultSeconds = TimeSeconds;
        }
    }

    /// <summary>A tripped loop would refuse to start, and that trip is the result to report.</summary>
    private void Apply(string pairs)
    {
        if (Fault == null && pairs.Trim().Length > 0)
        {
            _bench.Apply(pairs);
        }
    }
}
