using System;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Profiles;

namespace Dwell.Runtime.Storage;

/// <summary>
/// What the firmware notes without being asked: the last trip, and each loop's trip, mode and place in its profile.
/// It has slots of its own, so that noting a trip never saves settings that the user was only trying.
/// </summary>
internal sealed class StateRecord(Firmware firmware, IStorage storage) : SlotPair(storage, StorageLayout.StateSlots)
{
    /// <summary>Places within one loop's values. The profile's follow, in the order of their parameter ids.</summary>
    public const int Fault = 0;
    public const int Mode = 1;
    public const int Fingerprint = 2;
    public const int Profile = 3;

    public const int TripSize = BoardParameters.TripReading - BoardParameters.TripCause + 1;
    public const int ProfileSize = ProfileParameters.Soaked - ProfileParameters.State + 1;

    private const int LoopSize = Profile + ProfileSize;
    private const int Size = TripSize + Settings.LoopCount * LoopSize;

    /// <summary>As last read or written: the trip, then each loop.</summary>
    public readonly float[] Stored = new float[Size];

    private readonly float[] _now = new float[Size];

    /// <summary>How much the present state differs from the stored one.</summary>
    public enum Difference
    {
        None,
        Progress,
        Segment,
        Urgent,
    }

    public static int Start(Loop loop) => TripSize + (loop.Block.Number - 1) * LoopSize;

    /// <summary>Ties a stored place to the very program that it was in. It is a whole number that a float holds.</summary>
    public static float FingerprintOf(float[] program)
    {
        uint crc = Crc32.Start;
        foreach (float value in program)
        {
            crc = Crc32.Add(crc, RecordWriter.BitsOf(value));
        }

        return (int)(crc >> 8);
    }

    /// <returns>False when a later record may have been lost.</returns>
    public bool Load()
    {
        RecordReader[] copies = Survey();
        RecordReader reader = Open(copies[0].Slot);
        while (reader.Next())
        {
            if (reader.Address == 0 && reader.Id < Size && !float.IsNaN(reader.Value))
            {
                _now[reader.Id] = reader.Value;
            }
        }

        if (reader.IsGood)
        {
            Array.Copy(_now, Stored, Size);
        }

        return reader.IsGood && !copies[1].IsDamaged;
    }

    /// <summary>Takes the present state. A run on the bench counts as off, so that it never resumes on the real plant.</summary>
    public Difference Capture()
    {
        float[] now = _now;
        Array.Clear(now, 0, Size);
        lock (firmware.Gate)
        {
            Array.Copy(firmware.Settings.Board.Values, BoardParameters.TripCause, now, 0, TripSize);
            foreach (Loop loop in firmware.Loops)
            {
                int start = Start(loop);
                bool real = !firmware.Hil.IsOn;
                now[start + Fault] = (int)loop.Fault;
                now[start + Mode] = real && loop.Experiment == null && loop.Values[StoreParameters.PowerUp] == StoreParameters.PowerUpAsLast ? (int)loop.Mode : 0;
                if (real && loop.Program != null)
                {
                    Array.Copy(loop.Values, ProfileParameters.State, now, start + Profile, ProfileSize);
                    now[start + Profile] = (int)(now[start + Profile] == (int)ProfileState.Paused ? ProfileState.Paused : ProfileState.Ramp);
                }
            }
        }

        var difference = Difference.None;
        foreach (Loop loop in firmware.Loops)
        {
            int start = Start(loop);
            int program = (int)now[start + Profile + ProfileParameters.Running - ProfileParameters.State];
            now[start + Fingerprint] = program == 0 ? 0 : FingerprintOf(firmware.Settings.Program(program).Values);
        }

        for (int i = 0; i < Size; i++)
        {
            int id = i < TripSize ? 0 : (i - TripSize) % LoopSize - Profile + ProfileParameters.State;
            Difference one = now[i] == Stored[i] ? Difference.None
                : id <= ProfileParameters.Running ? Difference.Urgent
                : id <= ProfileParameters.Pass ? Difference.Segment
                : Difference.Progress;
            difference = one > difference ? one : difference;
        }

        return difference;
    }

    /// <summary>Writes what <see cref="Capture"/> took.</summary>
    public void Save()
    {
        Write();
        Array.Copy(_now, Stored, Size);
    }

    protected override void WriteValues(RecordWriter writer) => writer.Run(0, _now, 0, Size);
}
