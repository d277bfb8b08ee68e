using Dwell.Runtime.Events;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Supervision;

namespace Dwell.Runtime.Profiles;

/// <summary>
/// One run of a program on one loop. Its clock is the sum of the loop's periods, so no timer can wrap under it.
/// It reads the program afresh at every sample, so an edit takes effect at once. It allocates nothing.
/// </summary>
internal sealed class ProfileRun : ISetpointProgram
{
    // Bounds the work of one sample in a program of empty segments.
    private const int MostPhasesPerSample = 4;
    private const double MsPerMinute = 60_000;

    public bool Paused;

    private readonly Loop _loop;
    private readonly EventLog _log;
    private readonly float[] _values;
    private readonly float[] _program;
    private double _setpoint;
    private double _rampedMs;
    private double _soakedMs;
    private int _first;
    private bool _started;
    private bool _soaking;
    private bool _recovering;
    private bool _finished;
    private ProfileState _ending = ProfileState.Stopped;

    /// <summary>Starts at the place that the loop's profile parameters give.</summary>
    /// <param name="loop">The loop whose setpoint it moves.</param>
    /// <param name="program">The program's values.</param>
    /// <param name="log">For its events.</param>
    /// <param name="recovering">Whether to ramp back from the reading at profile.rate, as after a power cut.</param>
    public ProfileRun(Loop loop, float[] program, EventLog log, bool recovering)
    {
        _loop = loop;
        _values = loop.Values;
        _program = program;
        _log = log;
        _recovering = recovering;
        _first = ProgramParameters.FirstId((int)_values[ProfileParameters.Segment]);
        _soakedMs = _values[ProfileParameters.Soaked] * 1000.0;
        Note(recovering ? ProfileEvent.Resumed : ProfileEvent.Begun);
    }

    public bool IsFinished => _finished;

    public float Setpoint(float reading, int periodMs)
    {
        double budgetMs = periodMs;
        if (!_started)
        {
            float start = _recovering || _program[ProgramParameters.Start] == 0 ? reading : _values[LoopParameters.Sp];
            float low = _values[LoopParameters.SpMin];
            float high = _values[LoopParameters.SpMax];
            _setpoint = start < low ? low : start > high ? high : start;
            _started = true;
            budgetMs = 0;
        }

        bool held = false;
        for (int i = 0; i < MostPhasesPerSample && budgetMs >= 0 && !Paused && !held && _loop.Program == this && !_finished; i++)
        {
            if (_soaking)
            {
                _setpoint = _program[_first + ProgramParameters.Target];
            }

            held = IsHeldBack(reading);
            budgetMs = held ? 0 : _soaking ? Soak(budgetMs) : Ramp(budgetMs);
        }

        Show(held);
        return (float)_setpoint;
    }

    public void Stopped(Fault cause)
    {
        End(cause != Fault.None ? ProfileState.Tripped : _ending);

        // The inner loops of a cascade would otherwise go on heating at their last setpoint.
        for (CascadeLink? link = _loop.ToInner; _finished && cause == Fault.None && link is { Inner.Mode: LoopMode.Auto }; link = link.Inner.ToInner)
        {
            link.Inner.Stop();
        }
    }

    /// <summary>Goes on to the next segment from the present setpoint.</summary>
    public void Skip()
    {
        Note(ProfileEvent.Skipped);
        NextSegment(ProfileState.Stopped);
    }

    /// <summary>Lets go of the loop, which stays at the present setpoint.</summary>
    public void End(ProfileState state)
    {
        _loop.Program = null;
        _values[ProfileParameters.State] = (int)state;
        _values[ProfileParameters.Left] = 0;
        Note(ProfileEvent.Completed + (state - ProfileState.Completed));
    }

    public void Show(bool held)
    {
        if (_loop.Program == this)
        {
            _values[ProfileParameters.State] = (int)(Paused || _loop.Mode != LoopMode.Auto ? ProfileState.Paused
                : held ? ProfileState.Holdback
                : _soaking ? ProfileState.Soak
                : ProfileState.Ramp);
        }
    }

    public void Note(ProfileEvent what) => ProfileEvents.Add(_log, _loop, what);

    private bool IsHeldBack(float reading)
    {
        float band = _program[ProgramParameters.Holdback];
        float side = _program[ProgramParameters.HoldbackSide];
        double error = reading - _setpoint;
        return band > 0 && ((error < -band && side != 2) || (error > band && side != 1));
    }

    /// <returns>The time that is left over for the next phase, or -1 while this one goes on.</returns>
    private double Ramp(double budgetMs)
    {
        float target = _program[_first + ProgramParameters.Target];
        float rate = _recovering ? _values[ProfileParameters.Rate] : _program[_first + ProgramParameters.Rate];
        double gap = target - _setpoint;
        double distance = gap < 0 ? -gap : gap;
        double leftMs = rate > 0 ? distance * MsPerMinute / rate : _program[_first + ProgramParameters.Ramp] * 1000.0 - _rampedMs;
        if (leftMs > budgetMs)
        {
            double slope = distance * MsPerMinute / leftMs;
            if (slope > 0)
            {
                _values[ProfileParameters.Rate] = slope > ProgramParameters.FastestRate ? ProgramParameters.FastestRate : (float)slope;
            }

            _setpoint += gap * budgetMs / leftMs;
            _rampedMs += budgetMs;
            return Wait(leftMs - budgetMs);
        }

        if (leftMs <= 0 && distance > 0)
        {
            _loop.Supervisor.BlockAlarms();
        }

        _setpoint = target;
        _soaking = true;
        return leftMs > 0 ? budgetMs - leftMs : budgetMs;
    }

    private double Soak(double budgetMs)
    {
        double leftMs = _program[_first + ProgramParameters.Soak] * 1000.0 - _soakedMs;
        if (leftMs > budgetMs)
        {
            _soakedMs += budgetMs;
            _values[ProfileParameters.Soaked] = (float)(_soakedMs / 1000);
            return Wait(leftMs - budgetMs);
        }

        NextSegment(ProfileState.Completed);
        return leftMs > 0 ? budgetMs - leftMs : budgetMs;
    }

    private double Wait(double leftMs)
    {
        _values[ProfileParameters.Left] = leftMs > 1e33 ? 1e30f : (float)(leftMs / 1000);
        return -1;
    }

    /// <param name="ending">What the run is called if there is no next segment.</param>
    private void NextSegment(ProfileState ending)
    {
        int segment = (int)_values[ProfileParameters.Segment] + 1;
        if (segment > _program[ProgramParameters.Segments])
        {
            float passes = _program[ProgramParameters.Passes];
            float pass = _values[ProfileParameters.Pass];
            if (passes > 0 && pass >= passes)
            {
                _ending = ending;
                if (!(_finished = _program[ProgramParameters.End] == 0))
                {
                    End(ending);
                }

                return;
            }

            _values[ProfileParameters.Pass] = pass < ProfileParameters.MostPasses ? pass + 1 : pass;
            segment = (int)_program[ProgramParameters.RepeatFrom];
        }

        _values[ProfileParameters.Segment] = segment;
        _values[ProfileParameters.Soaked] = 0;
        _first = ProgramParameters.FirstId(segment);
        _rampedMs = _soakedMs = 0;
        _soaking = _recovering = false;
        Note(ProfileEvent.Begun);
    }
}
