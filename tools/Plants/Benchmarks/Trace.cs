namespace Dwell.Plants.Benchmarks;

/// <summary>A run and its signals. Element k holds the value at the start of period k, and the setpoint and output during it.</summary>
public sealed class Trace(ScenarioRun run)
{
    public readonly ScenarioRun Run = run;
    public readonly double[] Values = new double[run.SampleCount];
    public readonly float[] Setpoints = new float[run.SampleCount];
    public readonly float[] Outputs = new float[run.SampleCount];

    /// <summary>The elements that are filled.</summary>
    public int Count => Run.Samples;

    /// <summary>Runs and records one period.</summary>
    /// <returns>False when the run is over.</returns>
    public bool Step()
    {
        int k = Run.Samples;
        double value = Run.Value;
        if (!Run.Step())
        {
            return false;
        }

        Values[k] = value;
        Setpoints[k] = Run.Setpoint;
        Outputs[k] = Run.Output;
        return true;
    }

    /// <summary>Runs to the end.</summary>
    public Trace Finish()
    {
        while (Step())
        {
        }

        return this;
    }
}
