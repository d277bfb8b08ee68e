using System;

namespace Dwell.Runtime.Parameters;

/// <summary>One block's values as a <see cref="Change"/> will leave them.</summary>
internal sealed class Draft
{
    public readonly ParameterBlock Block;
    public readonly float[] Values;
    public readonly Draft? Next;

    private const int Written = 1;
    private const int Different = 2;

    // Two bits an id. Most bytes are 0, which the loops below test first to save a call.
    private readonly byte[] _marks;

    public Draft(ParameterBlock block, bool inPlace, Draft? next)
    {
        Block = block;
        Next = next;
        Values = block.Values;
        _marks = new byte[(Values.Length + 3) >> 2];
        if (!inPlace)
        {
            Values = new float[Values.Length];
            Array.Copy(block.Values, Values, Values.Length);
        }
    }

    public bool Writes(int id) => (_marks[id >> 2] >> 2 * (id & 3) & Written) != 0;

    public bool Alters(int first, int last)
    {
        byte[] marks = _marks;
        for (int id = first; id <= last; id++)
        {
            if ((marks[id >> 2] >> 2 * (id & 3) & Different) != 0)
            {
                return true;
            }
        }

        return false;
    }

    public void Put(int id, float value)
    {
        // In place, the value that was there is gone after the first write.
        Mark(id, value != Block.Values[id] || Alters(id, id));
        Values[id] = value;
    }

    public void Compare()
    {
        float[] live = Block.Values;
        for (int id = 0; id < live.Length && Values != live; id++)
        {
            if (_marks[id >> 2] != 0 && Writes(id))
            {
                Mark(id, Values[id] != live[id]);
            }
            else
            {
                Values[id] = live[id];
            }
        }
    }

    /// <param name="shared">The array of every block that has none of its own yet.</param>
    public void WriteThrough(float[]? shared)
    {
        float[] live = Block.Values = Block.Values == shared ? Values : Block.Values;
        for (int id = 0; id < live.Length; id++)
        {
            if (_marks[id >> 2] != 0 && Writes(id))
            {
                live[id] = Values[id];
            }
        }
    }

    private void Mark(int id, bool differs)
    {
        int shift = 2 * (id & 3);
        _marks[id >> 2] = (byte)(_marks[id >> 2] & ~(3 << shift) | (differs ? Written | Different : Written) << shift);
    }
}
