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

    /// <summary>A lag of the reading, which trails it by rate × time. Each look moves it by <see cref="RateShare"/> of the gap.</summary>
    public double Trailing;
    public float RateShare;

    /// <summary>
    /// In auto, <see cref="Update"/> may be left out while the squares of the error and the gap are within these.
    /// The first is negative until an update has found no alarm on or blocked.
    /// </summary>
    public float QuietError, QuietGap;

    private float _deviation;
    private float _rateGap;
    private float _clearShare;
    private bool _blocking;
    private int _blocked;
    private int _samplesToRate;

    public void Configure(float[] values, float periodSeconds)
    {
        float seconds = values[SupervisorParameters.AlarmRateTime] + periodSeconds;
        _deviation = values[SupervisorParameters.AlarmDeviation];
        _rateGap = values[SupervisorParameters.AlarmRate] * seconds;
        RateShare = periodSeconds / seconds;
        QuietError = -1;
        QuietGap = _rateGap > 0 ? _rateGap * _rateGap : float.MaxValue;
        _clearShare = 1 - 0.01f * values[SupervisorParameters.AlarmHysteresis];
        _blocking = values[SupervisorParameters.AlarmBlock] != 0;
        _blocked = _blocking ? _blocked : 0;
    }

    public void Start(float reading)
    {
        Trailing = reading;
        QuietError = -1;
        _blocked = _blocking ? Deviation | Rate : 0;
        _samplesToRate = (int)(3 / RateShare);
    }

    public void BlockDeviation()
    {
        _blocked |= _blocking ? Deviation : 0;
        QuietError = -1;
    }

    /// <param name="gap">The reading's distance from <see cref="Trailing"/>.</param>
    /// <param name="error">Its distance from the setpoint, of either sign.</param>
    /// <param name="automatic">False while the setpoint is not in use.</param>
    /// <returns>The new <see cref="Active"/>.</returns>
    public int Update(float gap, float error, bool automatic)
    {
        int active = Active;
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
        QuietError = (Active | _blocked) != 0 ? -1 : _deviation > 0 ? _deviation * _deviation : float.MaxValue;
        if (!automatic)
        {
            BlockDeviation();
        }

        return Active;
    }
}
