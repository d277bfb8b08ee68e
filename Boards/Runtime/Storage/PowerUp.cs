using System;
using Dwell.Runtime.Events;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Profiles;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Storage;

/// <summary>Takes up where the last run ended: the last trip, the profiles that were cut, and the power-up modes.</summary>
internal static class PowerUp
{
    /// <param name="firmware">With its settings loaded and every loop off.</param>
    /// <param name="state">The values of the <see cref="StateRecord"/>.</param>
    /// <param name="isLatest">False when a later state, such as a stop or a trip, may have been lost.</param>
    /// <returns>Why a loop that should have started did not, or null.</returns>
    public static string? Run(Firmware firmware, float[] state, bool isLatest)
    {
        string? problem = null;
        foreach (Loop loop in firmware.Loops)
        {
            int start = StateRecord.Start(loop);
            float mode = loop.Values[StoreParameters.PowerUp];
            float fault = state[start + StateRecord.Fault];
            var change = new Change(firmware.Settings);
            if (mode != 0 && fault != 0 && loop.Block.Describe(LoopParameters.Fault)!.Accepts(fault))
            {
                // Cycling the power is no way around an acknowledgement.
                loop.Trip((Fault)(int)fault);
            }
            else if (state[start + StateRecord.Profile] != 0)
            {
                if (RestoreProfile(firmware, loop, state, start) && isLatest)
                {
                    change.Put(loop.Block, ProfileParameters.Command, (int)ProfileCommand.Resume);
                }
            }
            else if (mode != 0 && (mode != StoreParameters.PowerUpAsLast || isLatest))
            {
                change.Set(loop.Block, LoopParameters.Mode, mode == StoreParameters.PowerUpAsLast ? state[start + StateRecord.Mode] : mode);
            }

            if (!change.OnlyStops && firmware.Commit(change) is { } refusal)
            {
                problem = refusal.Message;
                firmware.Record(EventKind.Store, loop.Block.Number, (int)StoreOutcome.StartHeld, 0);
            }
        }

        Restore(firmware.Settings.Board, BoardParameters.TripCause, state, 0, StateRecord.TripSize);
        firmware.DriveAll();
        return problem;
    }

    /// <returns>True when the program's policy is to resume.</returns>
    private static bool RestoreProfile(Firmware firmware, Loop loop, float[] state, int start)
    {
        float[] values = loop.Values;
        if (!Restore(loop.Block, ProfileParameters.State, state, start + StateRecord.Profile, StateRecord.ProfileSize) || values[ProfileParameters.Running] == 0)
        {
            values[ProfileParameters.State] = 0;
            return false;
        }

        float[] program = firmware.Settings.Program((int)values[ProfileParameters.Running]).Values;
        bool same = StateRecord.FingerprintOf(program) == state[start + StateRecord.Fingerprint];
        bool paused = values[ProfileParameters.State] == (int)ProfileState.Paused;
        values[ProfileParameters.State] = (int)ProfileState.PowerCut;
        ProfileEvents.Add(firmware.Log, loop, same ? ProfileEvent.PowerCut : ProfileEvent.PowerCutUnsaved);
        values[ProfileParameters.Segment] = same ? values[ProfileParameters.Segment] : 0;
        return same && !paused && program[ProgramParameters.Power] != 0;
    }

    /// <summary>Copies values to consecutive parameters, if every one is in range.</summary>
    private static bool Restore(ParameterBlock block, int firstId, float[] state, int from, int count)
    {
        for (int i = 0; i < count; i++)
        {
            if (!block.Describe(firstId + i)!.Accepts(state[from + i]))
            {
                return false;
            }
        }

        Array.Copy(state, from, block.Values, firstId, count);
        return true;
    }
}
