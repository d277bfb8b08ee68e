using Dwell.Runtime.Loops;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Parameters;

/// <summary>
/// New values on their way in. Each is checked against its declaration here; <see cref="Firmware.Commit"/> then
/// has them judged as a whole and applies all or none. Console, Modbus, presets and the store all go this way.
/// </summary>
public sealed class Change(Settings settings)
{
    private Draft? _drafts;
    private bool _doesMoreThanStop;
    private int _resetBlocks;

    /// <summary>True when it does nothing but switch loops off. Nothing may refuse such a change.</summary>
    public bool OnlyStops => !_doesMoreThanStop;

    /// <summary>Takes NAME VALUE pairs from <paramref name="words"/>, beginning at <paramref name="first"/>.</summary>
    public Refusal? SetPairs(string[] words, int first)
    {
        for (int i = first; i < words.Length; i += 2)
        {
            Refusal? refusal = i + 1 < words.Length
                ? Set(words[i], words[i + 1])
                : Refusal.Syntax(Words.Quote(words[i]) + " has no value");
            if (refusal != null)
            {
                return refusal;
            }
        }

        return null;
    }

    public Refusal? Set(string name, string text)
    {
        if (settings.Find(name, out ParameterBlock block, out int id) is { } unknown)
        {
            return unknown;
        }

        Parameter parameter = block.Describe(id)!;
        if (parameter.TryParse(text, out float value) || !parameter.IsWritable)
        {
            return Set(block, id, value);
        }

        return parameter.Choices == null
            ? Refusal.Syntax(name + " takes a finite number such as 12.5, not " + Words.Quote(text))
            : Refusal.Range(name + " takes " + parameter.Choices + ", not " + Words.Quote(text));
    }

    /// <summary>Sets a value that a user gave. The id must be in use.</summary>
    public Refusal? Set(ParameterBlock block, int id, float value)
    {
        Parameter parameter = block.Describe(id)!;
        if (!parameter.IsWritable)
        {
            return Refusal.ReadOnly(block.Prefix + parameter.Name + " is read only");
        }

        if (!parameter.Accepts(value))
        {
            return Refusal.Range(block.Prefix + parameter.Name + " takes " + (parameter.IsWhole && parameter.Choices == null ? "a whole number in " : "")
                + parameter.RangeText + ", not " + NumberText.ToText(value));
        }

        Put(block, id, value);
        return null;
    }

    /// <summary>Sets a value that is known to be in range, whatever the parameter's access.</summary>
    public void Put(ParameterBlock block, int id, float value)
    {
        Draft draft = Find(block) ?? (_drafts = new Draft(block, false, _drafts));
        draft.Put(id, value);
        _doesMoreThanStop |= block.Scope != Scope.Loop || id != LoopParameters.Mode || value != (int)LoopMode.Off;
    }

    /// <summary>Sets the writable parameters with ids from <paramref name="first"/> to <paramref name="last"/> to their defaults.</summary>
    public void Reset(ParameterBlock block, int first, int last)
    {
        _resetBlocks |= 1 << block.Index;
        for (int id = first; id <= last; id++)
        {
            if (block.Describe(id) is { IsWritable: true } parameter && (block.Scope < Scope.Input || Values(block)[id] != parameter.Default))
            {
                Put(block, id, parameter.Default);
            }
        }
    }

    /// <summary>The block's values as they will be. Do not write to them.</summary>
    public float[] Values(ParameterBlock block) => Find(block)?.Values ?? block.Values;

    /// <summary>True when the block starts afresh, as by a preset.</summary>
    public bool Resets(ParameterBlock block) => (_resetBlocks & (1 << block.Index)) != 0;

    public bool Writes(ParameterBlock block) => Find(block) != null;

    /// <summary>True when the parameter is written, even with the value that it had.</summary>
    public bool Writes(ParameterBlock block, int id) => Find(block) is { } draft && draft.Writes(id);

    /// <summary>True when a value with an id from <paramref name="first"/> to <paramref name="last"/> becomes different.</summary>
    public bool Alters(ParameterBlock block, int first, int last) => Find(block) is { } draft && draft.Alters(first, last);

    /// <summary>Adds what another change writes to this one.</summary>
    internal void Include(Change other)
    {
        for (Draft? draft = other._drafts; draft != null; draft = draft.Next)
        {
            for (int id = 0; id < draft.Values.Length; id++)
            {
                if (draft.Writes(id))
                {
                    Put(draft.Block, id, draft.Values[id]);
                }
            }
        }
    }

    /// <summary>Catches up with values that moved since they were copied, and notes which written ones differ.</summary>
    internal void Compare()
    {
        for (Draft? draft = _drafts; draft != null; draft = draft.Next)
        {
            draft.Compare();
        }
    }

    internal void WriteThrough()
    {
        for (Draft? draft = _drafts; draft != null; draft = draft.Next)
        {
            draft.WriteThrough(settings.BlankProgram);
        }
    }

    /// <summary>
    /// At power-up only, while the settings are defaults and no thread runs: writes straight into the block, because
    /// copies of four loops would not fit the heap. If the change is not committed, <see cref="Withdraw"/> it.
    /// </summary>
    internal void Load(ParameterBlock block, int id, float value)
    {
        _resetBlocks |= 1 << block.Index;

        // Unused programs share their values, and take over a copy.
        _drafts = Writes(block) ? _drafts : new Draft(block, block.Scope != Scope.Program, _drafts);
        Put(block, id, value);
    }

    /// <summary>Returns what <see cref="Load"/> wrote to the defaults.</summary>
    internal void Withdraw()
    {
        for (Draft? draft = _drafts; draft != null; draft = draft.Next)
        {
            for (int id = 0; id < draft.Values.Length; id++)
            {
                draft.Values[id] = draft.Writes(id) ? draft.Block.Describe(id)!.Default : draft.Values[id];
            }
        }
    }

    private Draft? Find(ParameterBlock block)
    {
        Draft? draft = _drafts;
        while (draft != null && draft.Block != block)
        {
            draft = draft.Next;
        }

        return draft;
    }
}
