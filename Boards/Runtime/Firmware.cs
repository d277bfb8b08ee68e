using System;
using Dwell.Runtime.Events;
using Dwell.Runtime.Io;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Profiles;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime;

/// <summary>
/// The board-independent firmware. A control thread calls <see cref="Tick"/> every few milliseconds. One service
/// thread does all else: it polls the console and Modbus, calls <see cref="Work"/> and commits changes.
/// </summary>
public sealed class Firmware
{
    public const string Version = "0.1.0";

    /// <summary>Held during a tick, and by anyone who changes what a tick reads.</summary>
    public readonly object Gate = new();

    public readonly Settings Settings = new();
    public readonly EventLog Log;
    public readonly Loop[] Loops = new Loop[Settings.LoopCount];

    /// <summary>The readings of the real inputs.</summary>
    public readonly Reading[] Inputs = NewReadings();

    public readonly HardwareInLoop Hil;

    /// <summary>Real time since the first tick. It does not wrap.</summary>
    public long UptimeMs;

    /// <summary>The loops' time: the uptime, or under hil the emulated time.</summary>
    public long NowMs;

    /// <summary>The head of the list through <see cref="Loop.Next"/>, in which an outer loop comes before its inner one.</summary>
    internal Loop? FirstLoop;

    private readonly float[] _board;
    private Feature[] _features = new Feature[0];
    private ProcessIo _io = new();
    private int _lastClock;
    private bool _ticked;
    private bool _failed;
    private long _hostSeenMs;

    public Firmware()
    {
        _board = Settings.Board.Values;
        Log = new EventLog(this);
        for (int i = Loops.Length - 1; i >= 0; i--)
        {
            FirstLoop = Loops[i] = new Loop(Settings.Loop(i + 1), Log) { Next = FirstLoop };
            Loops[i].Configure(null, null, 0);
        }

        Log.Add(EventKind.PowerUp, 0, 0, 0);
        Add(new LoopConfigurator(this));
        Add(new PinLock(this));
        Add(Hil = new HardwareInLoop(this));
        Add(new Tuning.AutotuneFeature(this));
        Add(new Profiler(this));
    }

    public Feature[] Features => _features;

    public bool IsLocked => _board[BoardParameters.Locked] != 0;

    internal bool InterlockOpen => _io.InterlockOpen && !Hil.IsOn;

    /// <summary>Adds a feature, before the threads start. A <see cref="ProcessIo"/> becomes the sensors and actuators.</summary>
    public void Add(Feature feature)
    {
        var features = new Feature[_features.Length + 1];
        Array.Copy(_features, features, _features.Length);
        features[_features.Length] = feature;
        _features = features;
        _io = feature as ProcessIo ?? _io;
    }

    /// <summary>One pass of the control thread: inputs, the loops that are due, outputs. It never throws.</summary>
    /// <param name="clockMs">Any millisecond clock. Only differences of its low 32 bits count, so it may wrap.</param>
    public void Tick(long clockMs)
    {
        lock (Gate)
        {
            try
            {
                int elapsedMs = _ticked ? (int)clockMs - _lastClock : 0;
                _lastClock = (int)clockMs;
                _ticked = true;
                long nowMs = UptimeMs + (elapsedMs > 0 ? elapsedMs : 0);
                UptimeMs = nowMs;
                _io.Poll(nowMs, Inputs);
                if (!Hil.IsOn)
                {
                    NowMs = nowMs;
                    RunLoops(nowMs);
                }
                else if (HostIsSilent())
                {
                    TripRunning(Fault.HostTimeout);
                }

                _io.Actuate(nowMs, !_failed);
            }
            catch (Exception)
            {
                FailHeld();
            }
        }
    }

    /// <summary>After an exception in any thread: switches the outputs off, trips the loops and stops the heartbeat.</summary>
    public void Fail()
    {
        _io.Shutdown();
        lock (Gate)
        {
            FailHeld();
        }
    }

    /// <summary>Gives each feature a turn at its background work.</summary>
    /// <returns>True when more is waiting.</returns>
    public bool Work()
    {
        bool more = false;
        foreach (Feature feature in _features)
        {
            more |= feature.Work();
        }

        return more;
    }

    /// <summary>Commits a change that came from outside, which the lock may refuse.</summary>
    public Refusal? Submit(Change change) => IsLocked && !change.OnlyStops ? LockedRefusal() : Commit(change);

    /// <summary>Applies a change whole, between two samples, or not at all.</summary>
    public Refusal? Commit(Change change)
    {
        StoreLearned();
        foreach (Feature feature in _features)
        {
            feature.Extend(change);
        }

        change.Compare();
        for (int i = 0; i < _features.Length && !change.OnlyStops; i++)
        {
            if (_features[i].Check(change) is { } refusal)
            {
                return refusal;
            }
        }

        lock (Gate)
        {
            try
            {
                change.WriteThrough();
                foreach (Feature feature in _features)
                {
                    feature.Apply(change);
                }
            }
            catch (Exception)
            {
                // Memory may run out here, and no loop may run on half a change.
                FailHeld();
                throw;
            }

            _failed &= Loops[0].Fault != Fault.None;
            DriveAll();
        }

        return null;
    }

    /// <summary>Brings the learned parameters up to date. Call it before reading or saving them.</summary>
    public void StoreLearned()
    {
        lock (Gate)
        {
            foreach (Loop loop in Loops)
            {
                if (loop.Law is { } law)
                {
                    LawFactory.StoreLearned(law, loop.Values);
                }
            }
        }
    }

    /// <summary>A well-formed request has arrived, which restarts host.timeout.</summary>
    public void HostSeen()
    {
        lock (Gate)
        {
            _hostSeenMs = UptimeMs;
        }
    }

    /// <summary>Adds an event from the service thread.</summary>
    public void Record(EventKind kind, int loop, int detail, float value)
    {
        lock (Gate)
        {
            Log.Add(kind, loop, detail, value);
        }
    }

    internal static Refusal LockedRefusal() => Refusal.Locked("the board is locked; unlock PIN first");

    internal static Reading[] NewReadings()
    {
        var readings = new Reading[Settings.InputCount];
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = new Reading();
        }

        return readings;
    }

    /// <summary>Brings every pin into line with the loops. Under hil they are all safe.</summary>
    internal void DriveAll()
    {
        bool running = false;
        bool tripped = false;
        foreach (Loop loop in Loops)
        {
            running |= loop.Mode != LoopMode.Off;
            tripped |= loop.Fault != Fault.None;
            _io.Drive(loop.Index, Hil.IsOn || _failed ? 0 : loop.Output, loop.DemandLifeMs);
        }

        bool closed = running && !tripped && !Hil.IsOn;
        _board[BoardParameters.Relay] = closed ? 1 : 0;
        _io.SetRelay(closed);
    }

    private bool HostIsSilent()
    {
        float timeout = _board[BoardParameters.HostTimeout];
        return timeout > 0 && UptimeMs - _hostSeenMs > (int)(timeout * 1000);
    }

    private void RunLoops(long nowMs)
    {
        int events = Log.Count;
        bool failed = _failed;
        Reading[] inputs = Inputs;
        if (_io.InterlockOpen || _board[BoardParameters.HostTimeout] > 0)
        {
            CheckBoard();
        }

        for (Loop? loop = FirstLoop; loop != null; loop = loop.Next)
        {
            long dueMs = loop.DueMs;
            if (nowMs < dueMs)
            {
                continue;
            }

            // The next sample is due a whole number of periods after this one was, so lateness never becomes drift.
            dueMs += loop.PeriodMs;
            int missed = 0;
            if (nowMs >= dueMs)
            {
                missed = (int)((nowMs - dueMs) / loop.PeriodMs) + 1;
                dueMs += (long)missed * loop.PeriodMs;
            }

            loop.DueMs = dueMs;
            loop.Sample(inputs, nowMs, missed);

            // Drive has a choice to make only about a stopped loop's 0.
            float output = failed ? 0 : loop.Output;
            if ((output > 0 || loop.Mode != LoopMode.Off) && loop.Modulator != null)
            {
                loop.Modulator.Set(output, (int)nowMs, loop.DemandLifeMs);
            }
            else
            {
                _io.Drive(loop.Index, output, loop.DemandLifeMs);
            }
        }

        if (Log.Count != events)
        {
            DriveAll();
        }
    }

    private void CheckBoard()
    {
        if (_io.InterlockOpen || HostIsSilent())
        {
            TripRunning(_io.InterlockOpen ? Fault.Interlock : Fault.HostTimeout);
        }
    }

    private void TripRunning(Fault cause)
    {
        foreach (Loop loop in Loops)
        {
            if (loop.Mode != LoopMode.Off)
            {
                loop.Trip(cause);
            }
        }
    }

    private void FailHeld()
    {
        _failed = true;
        _io.Shutdown();
        _board[BoardParameters.Relay] = 0;

        // Loop 1 trips even when it is off, so that there is always a fault to see and to acknowledge.
        foreach (Loop loop in Loops)
        {
            if (loop.Mode != LoopMode.Off || loop == Loops[0])
            {
                loop.Trip(Fault.Firmware);
            }
        }
    }
}
