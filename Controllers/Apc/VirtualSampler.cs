namespace Dwell.Controllers.Apc;

/// <summary>
/// Virtual sampling, eqs 22-23: a signal's values 1 to m virtual periods ago, at every sample, from m + 1 stored means.
/// With z(L) the trapezoidal mean over block L, and i samples gone of the block's Kv:
/// z̃(-j Tv) = (1/2 + i/Kv) z(L-j) + (1/2 - i/Kv) z(L-j-1).
/// </summary>
public sealed class VirtualSampler(int count, int blockSamples)
{
    /// <summary>z(L-1), z(L-2) and so on.</summary>
    public readonly float[] Means = new float[count + 1];

    private readonly int _blockSamples = blockSamples;

    // A double holds a sum of 100,000 floats of like size without loss.
    private double _sum;
    private int _gone;

    /// <summary>Makes the whole past equal to one value, and starts a block there.</summary>
    public void Fill(float value)
    {
        for (int j = 0; j < Means.Length; j++)
        {
            Means[j] = value;
        }

        _sum = 0.5 * value;
        _gone = 0;
    }

    /// <summary>Takes a sample, and writes z̃(-Tv), z̃(-2 Tv) and so on to <paramref name="past"/> from <paramref name="first"/>.</summary>
    /// <returns>Whether the sample ended a block.</returns>
    public bool Step(float value, float[] past, int first)
    {
        float[] means = Means;
        int gone = _gone + 1;
        if (gone < _blockSamples)
        {
            _sum += value;
        }
        else
        {
            for (int j = means.Length - 1; j > 0; j--)
            {
                means[j] = means[j - 1];
            }

            means[0] = (float)((_sum + 0.5 * value) / gone);
            _sum = 0.5 * value;
            gone = 0;
        }

        _gone = gone;
        float weight = 0.5f + (float)gone / _blockSamples;
        float newer = means[0];
        for (int j = 1; j < means.Length; j++)
        {
            float older = means[j];
            past[first++] = older + weight * (newer - older);
            newer = older;
        }

        return gone == 0;
    }

    /// <summary>Whether another sampler stores as many means of blocks as long.</summary>
    public bool Matches(VirtualSampler other) => other._blockSamples == _blockSamples && other.Means.Length == Means.Length;

    /// <summary>Takes over the past of a sampler that <see cref="Matches"/>.</summary>
    public void CopyFrom(VirtualSampler other)
    {
        System.Array.Copy(other.Means, Means, Means.Length);
        _sum = other._sum;
        _gone = other._gone;
    }
}
