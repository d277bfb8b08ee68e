using Dwell.Runtime.Events;
using Dwell.Runtime.Io;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Loops;

namespace Dwell.Runtime.Supervision;

/// <summary>Watches one loop's signals, whatever sets its output, and names the cause when it must trip.</summary>
internal sealed class Supervisor(Loop loop, EventLog log)
{
    private const int LeastSamples = 10;

    // The checks of trends, and the alarms, span many seconds. In a fast loop they look about this often.
    private const int TrendMs = 500;

    /// <summary>Whether the last sample had a good process value, and whether it had every input that the loop needs.</summary>
    public bool ReadingIsGood;
    public bool InputsAreGood;

    /// <summary>True from <see cref="Start"/> until <see cref="Begin"/>.</summary>
    public bool Starting;

    public long TimeoutMs;

    private readonly FrozenCheck _frozen = new();
    private readonly ResponseCheck _response = new();
    private readonly ShortCheck _short = new();
    private readonly Alarms _alarms = new();
    private ResponseCheck? _return;
    private DoseCap? _dose;
    private float _low;
    private float _high;
    private float _band;
    private float _fullOutput;
    private double _smoothing;
    private float _direction;
    private int _stride;
    private int _countdown;
    private int _missedInRow;
    private long _startMs;
    private bool _hasRun;

    // The last look at the trends left the response and short checks resting, break.low is off, and no reading has repeated since.
    private bool _resting;

    // The reading, smoothed, and signed so that more output raises it.
    private double _level;

    /// <param name="direction">1 when more output raises the reading, -1 when it lowers it.</param>
    public void Configure(int direction)
    {
        float[] values = loop.Values;
        _stride = loop.PeriodMs < TrendMs ? TrendMs / loop.PeriodMs : 1;
        _countdown = _countdown < _stride ? _countdown : _stride;
        float period = _stride * loop.PeriodMs * 0.001f;
        _low = values[SupervisorParameters.LimitLow];
        _high = values[SupervisorParameters.LimitHigh];
        _band = values[SupervisorParameters.BreakBand];
        _fullOutput = 0.95f * values[LoopParameters.OutMax] + 0.05f * values[LoopParameters.OutMin];
        TimeoutMs = (int)(values[SupervisorParameters.SensorTimeout] * 1000);
        _frozen.LimitSamples = Samples(SupervisorParameters.FrozenTime, period);
        _response.BreakSamples = Samples(SupervisorParameters.BreakTime, period);
        _response.RunawaySamples = Samples(SupervisorParameters.RunawayTime, period);
        _response.Progress = values[SupervisorParameters.BreakChange];
        _response.RunawayFall = values[SupervisorParameters.RunawayChange];
        if ((_return = values[SupervisorParameters.BreakLow] != 0 ? _return ?? new ResponseCheck() : null) != null)
        {
            _return.BreakSamples = _response.BreakSamples;
            _return.Progress = _response.Progress;
        }

        _resting = false;
        _short.LimitSamples = Samples(SupervisorParameters.ShortTime, period);
        _short.Climb = values[SupervisorParameters.ShortChange];
        _smoothing = 1 / (1 + 0.02f * _response.BreakSamples);
        _alarms.Configure(values, period);

        float doseLimit = values[SupervisorParameters.DoseLimit];
        _dose = doseLimit > 0 ? _dose ?? new DoseCap() : null;
        _dose?.Configure(doseLimit, values[SupervisorParameters.DoseWindow]);
        values[SupervisorParameters.Dose] = _dose == null ? 0 : _dose.Seconds;
        if (direction != _direction)
        {
            _direction = direction;
            Rest(loop.Reading);
        }
    }

    public void Start(long nowMs)
    {
        _startMs = nowMs;
        _missedInRow = 0;
        Starting = true;
    }

    public void Stop() => ShowAlarms(_alarms.Active = 0);

    /// <summary>The loop is on another plant now, so it is not watched again until it has run.</summary>
    public void Forget() => _hasRun = ReadingIsGood = InputsAreGood = false;

    /// <summary>An experiment has ended, and has seen the sensor follow it.</summary>
    public void TrustSensor() => _frozen.Excuse();

    public void BlockAlarms() => _alarms.BlockDeviation();

    /// <summary>Judges the inputs and the timing. An input that has yet to give its first value is no fault at once.</summary>
    public Fault CheckInputs(Reading input, Reading? disturbance, long nowMs, int missed)
    {
        long oldestMs = nowMs - TimeoutMs;
        ReadingIsGood = input.Valid && input.TimeMs >= oldestMs;
        InputsAreGood = ReadingIsGood && (disturbance == null || (disturbance.Valid && disturbance.TimeMs >= oldestMs));
        if (missed > 0)
        {
            loop.Values[LoopParameters.Overruns] += missed;
            if ((_missedInRow += missed) >= loop.Values[SupervisorParameters.OverrunLimit])
            {
                return Fault.Overrun;
            }
        }
        else
        {
            _missedInRow = 0;
        }

        if (InputsAreGood)
        {
            return Fault.None;
        }

        Reading bad = ReadingIsGood ? disturbance! : input;
        return bad.Fault != Fault.None ? bad.Fault
            : bad.Valid ? Fault.SensorStale
            : !Starting || _startMs < oldestMs ? Fault.SensorMissing
            : Fault.None;
    }

    /// <summary>Takes the first reading and output of a run, before their <see cref="Check"/>.</summary>
    public void Begin(float reading, float output)
    {
        Starting = false;
        _hasRun = true;
        _frozen.Start(reading, loop.ToInner == null ? loop.Values[LoopParameters.OutBias] : output);
        _alarms.Start(reading);

        // Loops that start together take turns.
        _countdown = 1 + loop.Index % _stride;
        Rest(reading);
    }

    /// <summary>Judges a running loop's reading, its distance below the setpoint, and the output that is about to be applied.</summary>
    /// <remarks>What must be done at every look is written out here, because on nanoCLR a call costs as much as five fields.</remarks>
    public Fault Check(float reading, float error, float output, bool automatic)
    {
        if (reading > _high || reading < _low)
        {
            return reading > _high ? Fault.LimitHigh : Fault.LimitLow;
        }

        if (_dose != null && !Book(output))
        {
            return Fault.Dose;
        }

        if (_stride > 1)
        {
            if (_countdown > 1)
            {
                _countdown--;
                return Fault.None;
            }

            _countdown = _stride;
        }

        double level = _level;
        _level = level + (_direction * reading - level) * _smoothing;
        FrozenCheck frozen = _frozen;
        float change = reading - frozen.Value;
        if (change != 0)
        {
            float last = frozen.LastChange;
            frozen.Reversals = frozen.Reversals * (1 - FrozenCheck.Weight) + (last * change < 0 && last != -change ? FrozenCheck.Weight : 0);
            frozen.Value = reading;
            frozen.LastChange = change;
            frozen.OutputThen = output;
            frozen.Repeats = -1;
        }
        else
        {
            _resting = false;
        }

        // Usually the reading is alive and near its setpoint under some output, and no check has anything to count.
        if (!(_resting && automatic && output > 0 && _direction * error <= _band)
            && CheckTrends(change != 0, error, output, automatic) is var fault and not Fault.None)
        {
            return fault;
        }

        Alarms alarms = _alarms;
        float gap = (float)(reading - alarms.Trailing);
        alarms.Trailing += gap * alarms.RateShare;
        return automatic && error * error <= alarms.QuietError && gap * gap <= alarms.QuietGap ? Fault.None : CheckAlarms(reading, gap, error, automatic);
    }

    /// <summary>A loop that has run can still be heated through a shorted output after it stops.</summary>
    public Fault CheckIdle(float reading)
    {
        if (_dose != null)
        {
            Book(0);
        }

        if (!_hasRun || --_countdown > 0)
        {
            return Fault.None;
        }

        _countdown = _stride;
        _level += (_direction * reading - _level) * _smoothing;
        return _short.Trips((float)_level, false) ? Fault.OutputStuck
            : _direction > 0 && reading > _high ? Fault.LimitHigh
            : _direction < 0 && reading < _low ? Fault.LimitLow
            : Fault.None;
    }

    /// <summary>Whether a trip's cause can still be seen. Those that show only while the loop runs cannot.</summary>
    public bool CauseRemains(Fault cause) => cause switch
    {
        Fault.SensorFrozen => !ReadingIsGood || loop.Reading == _frozen.Value,
        < Fault.SensorFrozen => !InputsAreGood,
        Fault.LimitHigh or Fault.LimitLow => !ReadingIsGood || loop.Reading > _high || loop.Reading < _low,
        Fault.OutputStuck => _hasRun && _short.Climbing,
        Fault.Dose => _dose != null && _dose.NearlyFull,
        _ => false,
    };

    private Fault CheckTrends(bool moved, float error, float output, bool automatic)
    {
        float level = (float)_level;
        bool expectResponse = automatic || (loop.Mode == LoopMode.Manual && loop.Experiment == null);
        bool pinned = output >= _fullOutput;
        bool fallsShort = automatic && _direction * error > _band;
        if (!moved && _frozen.Trips(output, automatic ? error : float.MaxValue, pinned, fallsShort, expectResponse))
        {
            return Fault.SensorFrozen;
        }

        if (automatic ? !fallsShort : !pinned || !expectResponse)
        {
            _response.Resting = true;
        }
        else if (_response.Push(level, pinned, !automatic) is var fault and not Fault.None)
        {
            return fault;
        }

        // A law that asks for nothing although it is short of the setpoint expects the reading to rise by itself.
        if (output > 0 || fallsShort || !expectResponse)
        {
            _short.Resting = true;
        }
        else if (_short.Trips(level, automatic && _direction * error >= -_band))
        {
            return Fault.OutputStuck;
        }

        _resting = _return == null && _response.Resting && _short.Resting;
        return _return != null && StaysHigh(level, automatic && _direction * error < -_band, output) ? Fault.OutputStuck : Fault.None;
    }

    /// <summary>A loop break at the other end: the least output does not bring the reading back.</summary>
    private bool StaysHigh(float level, bool beyond, float output)
    {
        _return!.Resting |= !beyond;
        return beyond && _return.Push(-level, output <= loop.Values[LoopParameters.OutMin] + 1, false) != Fault.None;
    }

    private void Rest(float reading)
    {
        _level = _direction * reading;
        _response.Resting = _short.Resting = true;
        if (_return != null)
        {
            _return.Resting = true;
        }
    }

    private bool Book(float output)
    {
        bool allowed = _dose!.Allows(output, loop.PeriodMs);
        loop.Values[SupervisorParameters.Dose] = _dose.Seconds;
        return allowed;
    }

    private Fault CheckAlarms(float reading, float gap, float error, bool automatic)
    {
        int before = _alarms.Active;
        int active = _alarms.Update(gap, error, automatic);
        if (active != before)
        {
            ShowAlarms(active);
            log.Add(EventKind.AlarmChanged, loop.Block.Number, active, reading);
        }

        return active == 0 || loop.Values[SupervisorParameters.AlarmTrip] == 0 ? Fault.None
            : (active & Alarms.Deviation) != 0 ? Fault.Deviation
            : Fault.Rate;
    }

    private void ShowAlarms(int active) => loop.Values[LoopParameters.Alarm] = active;

    /// <summary>A time setting in samples. No plant can answer within its dead time, so the model's is added.</summary>
    private int Samples(int id, float periodSeconds)
    {
        float seconds = loop.Values[id];
        float samples = (seconds + loop.Values[ModelParameters.Delay]) / periodSeconds;
        return seconds == 0 ? 0 : samples < LeastSamples ? LeastSamples : samples > 5e8f ? 500_000_000 : (int)(samples + 0.5f);
    }
}
