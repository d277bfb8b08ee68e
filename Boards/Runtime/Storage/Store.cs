using System;
using Dwell.Runtime.Events;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Terminal;

namespace Dwell.Runtime.Storage;

/// <summary>Keeps the settings and the last trip through a power cut. It never holds the gate while the storage works.</summary>
public sealed class Store : Feature
{
    // A program of very short segments, or a failing memory, must not be written without pause.
    private const int LeastGapMs = 60_000;

    private readonly Firmware _firmware;
    private readonly float[] _board;
    private readonly SettingsRecord _settings;
    private readonly StateRecord _state;
    private string? _problem;
    private int _eventsSeen = -1;
    private long _writtenMs;
    private long _lookMs;

    private Store(Firmware firmware, IStorage storage)
    {
        _firmware = firmware;
        _board = firmware.Settings.Board.Values;
        _settings = new SettingsRecord(firmware, storage);
        _state = new StateRecord(firmware, storage);
    }

    public override string Commands =>
        "save: keep the settings, calibration, programs and learned models through a power cut\n"
        + "store: the store's latest problem, in full";

    /// <summary>Adds a store, loads it and applies the power-up modes. Call it after the other features are added, before the threads start.</summary>
    public static void Attach(Firmware firmware, IStorage storage)
    {
        var store = new Store(firmware, storage);
        firmware.Add(store);
        store.Load();
    }

    public override bool AllowedWhenLocked(Request request) => true;

    public override Refusal? Run(Request request)
    {
        if (request.Count > 1)
        {
            return request.Usage();
        }

        if (request.Command == "save")
        {
            return Save();
        }

        request.Payload = _problem ?? "no problem";
        return null;
    }

    public override void Apply(Change change)
    {
        _eventsSeen = -1;
        foreach (ParameterBlock block in _firmware.Settings.Blocks)
        {
            for (int id = 0; _board[StoreParameters.Unsaved] == 0 && change.Alters(block, id, block.Values.Length - 1); id++)
            {
                while (!change.Alters(block, id, id))
                {
                    id++;
                }

                _board[StoreParameters.Unsaved] = block.Describe(id)!.IsStored ? 1 : 0;
            }
        }
    }

    public override bool Work()
    {
        if (_board[StoreParameters.Save] != 0)
        {
            Save();
            _board[StoreParameters.Save] = 0;
        }

        // Every urgent difference comes with an event or a change.
        if (_eventsSeen != _firmware.Log.Count || _firmware.UptimeMs >= _lookMs)
        {
            _eventsSeen = _firmware.Log.Count;
            NoteState(_firmware.UptimeMs);
        }

        return false;
    }

    private void Load()
    {
        var outcome = StoreOutcome.Unreadable;
        bool isLatest = false;
        try
        {
            isLatest = _state.Load();
            outcome = _settings.Load();
            _problem = _settings.Problem;
        }
        catch (Exception failure)
        {
            _problem = failure.Message;
        }

        _board[StoreParameters.Boot] = (int)outcome;
        Report(outcome);

        // Settings that an exception left half applied start nothing.
        if (_firmware.Loops[0].Fault != Supervision.Fault.Firmware)
        {
            _problem = PowerUp.Run(_firmware, _state.Stored, isLatest) ?? _problem;
        }
    }

    private Refusal? Save()
    {
        try
        {
            _settings.Save();
        }
        catch (Exception failure)
        {
            Fail(failure);
            return Refusal.Device("not saved: " + failure.Message);
        }

        _board[StoreParameters.Failed] = 0;
        Report(StoreOutcome.Saved);
        return null;
    }

    private void NoteState(long nowMs)
    {
        int intervalMs = (int)(_board[StoreParameters.Interval] * 1000);
        StateRecord.Difference difference = _state.Capture();
        int gapMs = difference == StateRecord.Difference.Urgent ? 0
            : difference == StateRecord.Difference.Segment && intervalMs > LeastGapMs ? LeastGapMs
            : intervalMs;
        _lookMs = _writtenMs + gapMs;
        if (nowMs < _lookMs)
        {
            return;
        }

        _lookMs = nowMs + intervalMs;
        if (difference != StateRecord.Difference.None)
        {
            try
            {
                _writtenMs = nowMs;
                _state.Save();
            }
            catch (Exception failure)
            {
                Fail(failure);
                _eventsSeen = _firmware.Log.Count;
                _lookMs = nowMs + LeastGapMs;
            }
        }
    }

    private void Report(StoreOutcome outcome)
    {
        _board[StoreParameters.Unsaved] = 0;
        _board[StoreParameters.Saves] = _settings.Sequence & 0xFFFFFF;
        _firmware.Record(EventKind.Store, 0, (int)outcome, _board[StoreParameters.Saves]);
    }

    private void Fail(Exception failure)
    {
        _problem = failure.Message;
        if (_board[StoreParameters.Failed] == 0)
        {
            _board[StoreParameters.Failed] = 1;
            _firmware.Record(EventKind.Store, 0, (int)StoreOutcome.WriteFailed, 0);
        }
    }
}
