namespace Dwell.Runtime.Supervision;

/// <summary>The deviation and rate alarms, with hysteresis and start-up blocking.</summary>
internal sealed class Alarms
{
    /// <summary>Indexed by <see cref="Active"/>.</summary>
    public const string Names = "none|deviation|rate|deviation+rate";

    public const int Deviation = 1;
    public const int Rate = 2;

    /// <summary>The sum of the alarms that are on.</summary>
    public int Active;

    private float _deviation;
    private float _rateGap;
    private float _rateShare;
    private float _clearShare;

    // The squares of the two thresholds, for a quick way out when all is well.
    private float _quietError;
    private float _quietGap;

    private bool _blocking;
    private int _blocked;
    private int _samplesToRate;

    // A lag of the reading trails it by rate × time.
    private double _trailing;

    public void Configure(float[] values, float periodSeconds)
    {
        float seconds = values[SupervisorParameters.AlarmRateTime] + periodSeconds;
        _deviation = values[SupervisorParameters.AlarmDeviation];
        _rateGap = values[SupervisorParameters.AlarmRate] * seconds;
        _rateShare = periodSeconds / seconds;
        _quietError = _deviation > 0 ? _deviation * _deviation : float.MaxValue;
        _quietGap = _rateGap > 0 ? _rateGap * _rateGap : float.MaxValue;
        _clearShare = 1 - 0.01f * values[SupervisorParameters.AlarmHysteresis];
        _blocking = values[SupervisorParameters.AlarmBlock] != 0;
        _blocked = _blocking ? _blocked : 0;
    }

    public void Start(float reading)
    {
        _trailing = reading;
        _blocked = _blocking ? Deviation | Rate : 0;
        _samplesToRate = (int)(3 / _rateShare);
    }

    public void BlockDeviation() => _blocked |= _blocking ? Deviation : 0;

    /// <param name="reading">The process value.</param>
    /// <param name="error">Its distance from the setpoint, of either sign.</param>
    /// <param name="automatic">False while the setpoint is not in use.</param>
    /// <returns>The new <see cref="Active"/>.</returns>
    public int Update(float reading, float error, bool automatic)
    {
        float gap = (float)(reading - _trailing);
        _trailing += gap * _rateShare;
        int active = Active;
        if (automatic && (active | _blocked) == 0 && error * error <= _quietError && gap * gap <= _quietGap)
        {
            return 0;
        }

        float deviation = (active & Deviation) != 0 ? _deviation * _clearShare : _deviation;
        float rateGap = (active & Rate) != 0 ? _rateGap * _clearShare : _rateGap;
        int raised = (automatic && deviation > 0 && (error > deviation || error < -deviation) ? Deviation : 0)
            | (rateGap > 0 && (gap > rateGap || gap < -rateGap) ? Rate : 0);

        // The rate has not been seen clear before its average has filled.
        int unproven = 0;
        if (_samplesToRate > 0)
        {
            _samplesToRate--;
            unproven = Rate;
        }

        _blocked &= raised | unproven;
        Active = raised & ~_blocked;
        if (!automatic)
        {
            BlockDeviation();
        }

        return Active;
    }
}
