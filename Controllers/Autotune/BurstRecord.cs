using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>
/// The whole experiment in fixed storage: the output as a list of edges, and the readings of each burst as the means
/// of 16 equal bins, however long the burst is. Times count samples; levels are relative to the starting output.
/// </summary>
internal sealed class BurstRecord
{
    public const int MostBursts = 20;
    public const int BinsPerBurst = 16;
    private const int MostEdges = 6 * MostBursts;

    public readonly float[] EdgeTimes = new float[MostEdges];
    public readonly float[] EdgeLevels = new float[MostEdges];
    public readonly float[] Bins = new float[MostBursts * BinsPerBurst];
    public readonly int[] Starts = new int[MostBursts];
    public readonly int[] BinSamples = new int[MostBursts];

    /// <summary>Each burst's root mean square without its trend, or 0 if that is no more than noise.</summary>
    public readonly float[] Signals = new float[MostBursts];

    public int EdgeCount;

    /// <summary>The number of finished bursts.</summary>
    public int Count;

    private readonly double[] _open = new double[BinsPerBurst];
    private int _openSamples;
    private int _holdStart;
    private double _holdArea;

    public void BeginBurst(int time, int binSamples)
    {
        Starts[Count] = time;
        BinSamples[Count] = binSamples;
        _openSamples = 0;
        for (int i = 0; i < BinsPerBurst; i++)
        {
            _open[i] = 0;
        }
    }

    public void AddReading(float reading) => _open[_openSamples++ / BinSamples[Count]] += reading;

    /// <param name="noiseVariance">The variance that noise alone gives a bin.</param>
    public void EndBurst(double noiseVariance)
    {
        Trend.Remove(_open);
        int samples = BinSamples[Count];
        double squares = 0;
        for (int i = 0; i < BinsPerBurst; i++)
        {
            double mean = _open[i] / samples;
            Bins[Count * BinsPerBurst + i] = (float)mean;
            squares += mean * mean;
        }

        squares /= BinsPerBurst;
        Signals[Count++] = squares > 4 * noiseVariance ? (float)Elementary.Sqrt(squares) : 0;
    }

    /// <summary>Takes the level that the plant received in the sample just past.</summary>
    public void AddOutput(float level) => _holdArea += level;

    /// <summary>
    /// Ends a stretch of constant demand. A rate limit makes the real output a ramp; the edge is put where a jump to
    /// the level reached encloses the same area.
    /// </summary>
    public void EndHold(int time, float level)
    {
        double before = EdgeCount == 0 ? 0 : EdgeLevels[EdgeCount - 1];
        double jump = level - before;
        int length = time - _holdStart;
        if (Elementary.Abs(jump) > 1e-6 && EdgeCount < MostEdges)
        {
            double held = (_holdArea - before * length) / jump;
            EdgeTimes[EdgeCount] = (float)(time - (held < 0 ? 0 : held > length ? length : held));
            EdgeLevels[EdgeCount++] = level;
        }

        _holdStart = time;
        _holdArea = 0;
    }
}
