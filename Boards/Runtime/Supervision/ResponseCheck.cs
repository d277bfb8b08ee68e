namespace Dwell.Runtime.Supervision;

/// <summary>
/// Notices a plant that does not answer its output: a dead heater, an empty reagent drum, a sensor out of its bath.
/// Levels are signed so that more output raises them. Only the reading's own progress restarts the clocks, so a
/// moving setpoint cannot put a trip off, and progress counts from the lowest point, so a cold charge causes none.
/// </summary>
internal sealed class ResponseCheck
{
    public int BreakSamples;
    public int RunawaySamples;
    public float Progress;
    public float RunawayFall;

    /// <summary>Set while nothing is being asked of the plant. The next <see cref="Push"/> starts afresh.</summary>
    public bool Resting = true;

    private float _lowest;
    private float _highest;
    private int _pinnedSamples;
    private int _fallenSamples;
    private bool _answered;

    /// <param name="level">The smoothed reading.</param>
    /// <param name="pinned">The output is at its top.</param>
    /// <param name="mayLevelOff">In manual mode a plant that has answered once may settle at full output.</param>
    public Fault Push(float level, bool pinned, bool mayLevelOff)
    {
        if (Resting || level >= _lowest + Progress)
        {
            _lowest = _highest = level;
            _pinnedSamples = _fallenSamples = 0;
            _answered = !Resting;
            Resting = false;
            return Fault.None;
        }

        if (level < _lowest)
        {
            _lowest = level;
        }

        if (_highest - _lowest >= RunawayFall && RunawaySamples > 0 && ++_fallenSamples >= RunawaySamples)
        {
            return Fault.Runaway;
        }

        return pinned && !(mayLevelOff && _answered) && BreakSamples > 0 && ++_pinnedSamples >= BreakSamples
            ? Fault.LoopBreak
            : Fault.None;
    }
}
