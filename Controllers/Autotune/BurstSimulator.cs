using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>
/// Runs e^(-Ls) / ((τ1 s + 1)(τ2 s + 1)) through a record's edges, a bin at a time. With z1 and z2 the delayed input u
/// through each lag alone, a bin's exact integral is ∫u - (τ1² Δz1 - τ2² Δz2) / (τ1 - τ2). Times count samples.
/// </summary>
internal sealed class BurstSimulator(BurstRecord record)
{
    /// <summary>The response in the burst last run, without its trend.</summary>
    public readonly double[] Bins = new double[BurstRecord.BinsPerBurst];

    private double _tau1;
    private double _tau2;
    private double _delay;
    private double _time;
    private double _input;
    private double _z1;
    private double _z2;
    private int _edge;

    public void Start(double tau1, double tau2, double delay)
    {
        _tau1 = tau1;
        _tau2 = Elementary.Abs(tau1 - tau2) < 1e-4 * tau1 ? tau1 * (1 - 1e-4) : tau2;
        _delay = delay;
        _time = _input = _z1 = _z2 = 0;
        _edge = 0;
    }

    /// <summary>Moves on to the end of a burst. Every burst must be run or skipped, in order.</summary>
    public void Run(int burst)
    {
        // The mean of the readings at 1, 2, ... n stands for the integral from 0.5 to n + 0.5.
        double gap = record.Starts[burst] + 0.5 - _time;
        if (gap > 0)
        {
            Advance(gap, 1);
        }

        Advance(record.BinSamples[burst], BurstRecord.BinsPerBurst);
        Trend.Remove(Bins);
    }

    public void Skip(int burst) =>
        Advance(record.Starts[burst] + 0.5 + BurstRecord.BinsPerBurst * record.BinSamples[burst] - _time, 1);

    private void Advance(double width, int count)
    {
        double share1 = Elementary.Approach(width / _tau1);
        double share2 = Elementary.Approach(width / _tau2);
        double weight1 = _tau1 * _tau1 / ((_tau1 - _tau2) * width);
        double weight2 = _tau2 * _tau2 / ((_tau1 - _tau2) * width);
        double time = _time, input = _input, z1 = _z1, z2 = _z2;
        double next = NextEdgeTime();
        double knownRest = 0, restShare1 = 0, restShare2 = 0;
        double[] bins = Bins;
        for (int i = 0; i < count; i++)
        {
            double mean = input;
            double change1 = (input - z1) * share1;
            double change2 = (input - z2) * share2;
            for (time += width; next < time; next = NextEdgeTime())
            {
                // A burst's edges mostly fall at the same place in their bins, which saves the exponentials.
                double rest = time - next;
                if (rest - knownRest > 1e-9 || knownRest - rest > 1e-9)
                {
                    knownRest = rest;
                    restShare1 = Elementary.Approach(rest / _tau1);
                    restShare2 = Elementary.Approach(rest / _tau2);
                }

                double jump = record.EdgeLevels[_edge++] - input;
                input += jump;
                mean += jump * knownRest / width;
                change1 += jump * restShare1;
                change2 += jump * restShare2;
            }

            z1 += change1;
            z2 += change2;
            bins[i] = mean - weight1 * change1 + weight2 * change2;
        }

        _time = time;
        _input = input;
        _z1 = z1;
        _z2 = z2;
    }

    private double NextEdgeTime() => _edge < record.EdgeCount ? record.EdgeTimes[_edge] + _delay : 1e30;
}
