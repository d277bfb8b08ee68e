using System;

namespace Dwell.Controllers.Numerics;

/// <summary>
/// Delays a signal by any number of samples, whole or not, in bounded memory (128 + 4 × slots bytes or so).
/// <para>
/// A delay of up to <c>slots - 2</c> samples is exact, with a fraction interpolated. For a longer one each slot holds
/// the mean of a block of samples and the output is interpolated between the blocks' centres. That keeps constants,
/// ramps and the area of any pulse, and rounds an edge over two blocks: 2 / slots of the delay.
/// </para>
/// </summary>
public sealed class DelayLine
{
    /// <summary>The longest delay in samples; floats count exactly up to here.</summary>
    public const int MaxSamples = 10_000_000;

    private readonly float[] _means;
    private readonly float _delay;
    private readonly int _block;
    private double _sum;
    private int _count;
    private int _newest;

    /// <param name="delaySamples">From 0 to <see cref="MaxSamples"/>.</param>
    /// <param name="slots">The most values to store, at least 8. A short delay takes only what it needs.</param>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public DelayLine(float delaySamples, int slots)
    {
        if (delaySamples < 0 || delaySamples > MaxSamples || slots < 8)
        {
            throw new ArgumentException("delay or slots out of range");
        }

        int whole = (int)delaySamples;
        _delay = delaySamples;
        _block = whole / (slots - 1) + 1;
        _means = new float[whole / _block + 2];
    }

    /// <summary>Makes the whole past equal to one value.</summary>
    public void Fill(float value)
    {
        float[] means = _means;
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = value;
        }

        _sum = 0;
        _count = 0;
    }

    /// <summary>Takes the next sample and returns the one that came the delay before it.</summary>
    public float Step(float value) => Step(value, _delay);

    /// <summary>Takes the next sample and returns what <see cref="Read"/> then would.</summary>
    public float Step(float value, float samplesAgo)
    {
        float[] means = _means;
        int length = means.Length;
        int at = _newest;
        int block = _block;
        if (block > 1)
        {
            int count = _count + 1;
            double sum = _sum + value;
            if (count == block)
            {
                _newest = at = (at == 0 ? length : at) - 1;
                means[at] = (float)(sum / block);
                sum = count = 0;
            }

            _count = count;
            _sum = sum;
            samplesAgo = (samplesAgo - count - 0.5f * (block - 1)) / block;
        }
        else
        {
            _newest = at = (at == 0 ? length : at) - 1;
            means[at] = value;
        }

        // The usual case of Read, written out because a call is dear on nanoCLR.
        int whole = (int)samplesAgo;
        if (samplesAgo < 0 || whole + 1 >= length)
        {
            return Interpolate(samplesAgo);
        }

        value = means[(at += whole) % length];
        return value + (samplesAgo - whole) * (means[(at + 1) % length] - value);
    }

    /// <summary>The signal so many samples before the latest one. Beyond what is stored it is the nearest stored value.</summary>
    public float Read(float samplesAgo) => Interpolate((samplesAgo - _count - 0.5f * (_block - 1)) / _block);

    /// <summary>Takes over the past of another line, whose delay may differ, as scale × value + offset.</summary>
    public void CopyFrom(DelayLine other, float scale, float offset)
    {
        bool sameBlocks = other._block == _block;
        _count = sameBlocks ? other._count : 0;
        _sum = sameBlocks ? scale * other._sum + (double)offset * _count : 0;
        _newest = 0;
        for (int i = 0; i < _means.Length; i++)
        {
            _means[i] = scale * other.Read(_count + 0.5f * (_block - 1) + i * _block) + offset;
        }
    }

    private float Interpolate(float position)
    {
        int length = _means.Length;
        position = position < 0 ? 0 : position > length - 1 ? length - 1 : position;
        int whole = (int)position;
        float newer = _means[(_newest + whole) % length];
        return newer + (position - whole) * (_means[(_newest + whole + 1) % length] - newer);
    }
}
