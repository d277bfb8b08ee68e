using Dwell.Runtime.Parameters;

namespace Dwell.Runtime.Storage;

/// <summary>
/// Every stored parameter, by block address and id. A block that is all defaults is left out. Any other is kept
/// whole, so that a release with different defaults does not alter a loop in service.
/// </summary>
internal sealed class SettingsRecord(Firmware firmware, IStorage storage) : SlotPair(storage, StorageLayout.SettingsSlots)
{
    /// <summary>Why a whole record could not be used, or null.</summary>
    public string? Problem;

    /// <summary>Of the record in use; 0 for none.</summary>
    public int Sequence;

    public void Save()
    {
        firmware.StoreLearned();
        Sequence = Write();
    }

    /// <summary>Commits the newest record that the firmware accepts.</summary>
    public StoreOutcome Load()
    {
        RecordReader[] copies = Survey();
        bool damaged = copies[0].IsDamaged || copies[1].IsDamaged;
        foreach (RecordReader copy in copies)
        {
            // A learned model that has gone bad must not take the user's settings with it.
            bool whole = copy.IsGood && Commit(copy.Slot, true);
            if (whole || (copy.IsGood && Commit(copy.Slot, false)))
            {
                InUse = copy.Slot;
                Sequence = copy.Sequence;
                return !whole ? StoreOutcome.Unlearned : damaged || copy != copies[0] ? StoreOutcome.Backup : StoreOutcome.Loaded;
            }
        }

        return copies[0].IsGood ? StoreOutcome.Refused : damaged ? StoreOutcome.Damaged : StoreOutcome.Blank;
    }

    protected override void WriteValues(RecordWriter writer)
    {
        bool[] stored = new bool[0];
        foreach (ParameterBlock block in firmware.Settings.Blocks)
        {
            float[] values = block.Values;

            // Declarations are slow to make, and the blocks of a scope share them.
            if (block.Number <= 1)
            {
                stored = new bool[values.Length + 1];
                for (int id = 0; id < values.Length; id++)
                {
                    stored[id] = block.Describe(id) is { IsStored: true };
                }
            }

            bool used = false;
            for (int id = 0; id < values.Length && !used && values != firmware.Settings.BlankProgram; id++)
            {
                used = stored[id] && values[id] != block.Describe(id)!.Default;
            }

            for (int id = 0; used && id < values.Length;)
            {
                int count = 0;
                while (stored[id + count] && count < RecordWriter.LongestRun)
                {
                    count++;
                }

                if (count > 0)
                {
                    writer.Run(block.Address, values, id, count);
                }

                id += count > 0 ? count : 1;
            }
        }
    }

    private bool Commit(int slot, bool withLearned)
    {
        var change = new Change(firmware.Settings);
        string? problem = "";
        try
        {
            problem = Read(slot, withLearned, change) ?? firmware.Commit(change)?.Message;
        }
        finally
        {
            if (problem != null)
            {
                change.Withdraw();
            }
        }

        Problem ??= problem;
        return problem == null;
    }

    /// <returns>What is wrong with the record, or null.</returns>
    private string? Read(int slot, bool withLearned, Change change)
    {
        RecordReader reader = Open(slot);
        ParameterBlock? block = null;
        while (reader.Next())
        {
            block = block != null && block.Address == reader.Address ? block : firmware.Settings.AtAddress(reader.Address);

            // What this release does not know was written by a later one.
            if (block?.Describe(reader.Id) is not { IsStored: true } parameter || (parameter.Access == Access.Learned && !withLearned))
            {
                continue;
            }

            if (!parameter.Accepts(reader.Value))
            {
                return block.Prefix + parameter.Name + " is out of range";
            }

            change.Load(block, reader.Id, reader.Value);
        }

        return reader.IsGood ? null : "it read differently the second time";
    }
}
