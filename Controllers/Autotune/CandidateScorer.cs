namespace Dwell.Controllers.Autotune;

/// <summary>Compares a candidate with the record in slices, each of which simulates or sums one burst.</summary>
internal sealed class CandidateScorer(BurstRecord record)
{
    /// <summary>1 / variance of each burst's bins; 0 leaves the burst out.</summary>
    public readonly float[] Weights = new float[BurstRecord.MostBursts];

    /// <summary>What noise adds to each burst's y·y.</summary>
    public readonly float[] NoiseSquares = new float[BurstRecord.MostBursts];

    private readonly BurstSimulator[] _simulators = [new(record), new(record), new(record), new(record)];
    private int _models;
    private int _burst;
    private int _stage;

    public void Begin(Candidate candidate)
    {
        candidate.Sums.Clear();
        candidate.Loudest = 0;
        _simulators[0].Start(candidate.Tau1, candidate.Tau2, candidate.Delay);
        _models = 1;
        _burst = _stage = 0;
    }

    /// <summary>Follows <see cref="Begin"/> to find the slopes too, from a nudge to each parameter.</summary>
    public void Nudge(Candidate candidate, double tau1, double tau2, double delay)
    {
        _simulators[1].Start(tau1, candidate.Tau2, candidate.Delay);
        _simulators[2].Start(candidate.Tau1, tau2, candidate.Delay);
        _simulators[3].Start(candidate.Tau1, candidate.Tau2, delay);
        _models = 4;
    }

    /// <returns>True when the candidate's sums are complete.</returns>
    public bool Work(Candidate candidate)
    {
        float weight = Weights[_burst];
        if (_stage < _models)
        {
            BurstSimulator simulator = _simulators[_stage++];
            if (weight > 0)
            {
                simulator.Run(_burst);
                return false;
            }

            simulator.Skip(_burst);
            if (_stage < _models)
            {
                return false;
            }
        }
        else
        {
            Sum(candidate, weight);
        }

        _stage = 0;
        return ++_burst == record.Count;
    }

    private void Sum(Candidate candidate, float weight)
    {
        float[] readings = record.Bins;
        double[] response = _simulators[0].Bins;
        int offset = _burst * BurstRecord.BinsPerBurst;
        double yy = 0, my = 0, mm = 0;
        for (int i = 0; i < BurstRecord.BinsPerBurst; i++)
        {
            double y = readings[offset + i];
            double m = response[i];
            yy += y * y;
            my += m * y;
            mm += m * m;
        }

        // Noise adds its own squares, and 2 m·n, of which √(y·y n·n) is two standard deviations.
        double noise = NoiseSquares[_burst];
        double sure = yy > 10 * noise ? yy - noise - Numerics.Elementary.Sqrt(yy * noise) : 0;
        if (mm > 0 && sure > candidate.Loudest * mm && BurstRecord.BinsPerBurst * record.BinSamples[_burst] > 2 * candidate.Delay)
        {
            candidate.Loudest = sure / mm;
        }

        candidate.NewestReadings = yy;
        candidate.NewestProduct = my;
        candidate.NewestResponse = mm;
        candidate.Sums.AddResponse(weight * yy, weight * my, weight * mm);
        if (_models > 1)
        {
            candidate.Sums.AddSlopes(weight, readings, offset, response, _simulators[1].Bins, _simulators[2].Bins, _simulators[3].Bins);
        }
    }
}
