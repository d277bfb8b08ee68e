using Dwell.Controllers;
using Dwell.Plants.Benchmarks;
using Dwell.Runtime.Loops;

namespace Dwell.Nano;

/// <summary>What a law was given during a benchmark, so that its twin can take the same steps with nothing else running.</summary>
internal sealed class Recording
{
    public readonly ControlLaw Law;
    public readonly float[] Readings, Applied, Disturbances, Setpoints;

    public Recording(string name)
    {
        var bench = new FirmwareBench();
        ScenarioRun run = LawCases.Start(name, bench);
        Loop loop = bench.Firmware.Loops[0];
        Law = LawCases.Twin(bench);
        Readings = new float[run.SampleCount];
        Applied = new float[run.SampleCount];
        Disturbances = new float[run.SampleCount];
        Setpoints = new float[run.SampleCount];
        for (int k = 0; k < run.SampleCount; k++)
        {
            Applied[k] = run.Output;
            Disturbances[k] = loop.Values[LoopParameters.DisturbanceInput] == 0 ? 0 : run.Plant.Read(1);
            run.Step();
            Readings[k] = loop.Reading;
            Setpoints[k] = run.Setpoint;
        }

        Rewind();
    }

    public void Rewind()
    {
        Law.Reset(Readings[0], Applied[0], Disturbances[0]);
        Law.Observe(Readings[0], Applied[0], Disturbances[0]);
        Law.Engage(Readings[0], Applied[0]);
    }

    public void Replay()
    {
        Rewind();
        for (int k = 0; k < Readings.Length; k++)
        {
            Law.Observe(Readings[k], Applied[k], Disturbances[k]);
            Law.Demand(Setpoints[k]);
        }
    }
}
