namespace Dwell.Drivers.Outputs;

/// <summary>
/// Makes a demand out of the two output levels either side of it. It integrates, exactly and over the time that really
/// passed, what was asked for less what was given, and changes level when that debt leaves a band. Nothing is rounded
/// away, so neither coarse steps, late ticks nor minimum times bias the mean.
/// <para>
/// Level 0 is off. Between it and level 1 the output is pulsed: for a share d, a band of ±d (1 - d) × cycle / 2 gives one
/// pulse a cycle. Between higher levels there is no band. Times are milliseconds and may wrap.
/// </para>
/// </summary>
public abstract class Modulator(PulseTiming timing)
{
    /// <summary>One output level, in the fixed point of demands.</summary>
    protected const int One = 1 << FractionBits;

    private const int FractionBits = 16;

    // Looking this far ahead puts an edge on the nearest tick instead of the next.
    private const int HalfTickMs = 5;
    private const int IdleMs = 60_000;

    /// <summary>True from <see cref="Set"/> until the output is stopped or its demand expires.</summary>
    public bool Running;

    /// <summary>Until this time <see cref="Tick"/> has nothing to do, and may be left out.</summary>
    public int DueMs;

    private int target, level, shortfall;
    private int lastTickMs, expiresMs, switchedMs;
    private long debt;
    private bool hasSwitched;

    /// <summary>Asks for a new output from the next <see cref="Tick"/> on.</summary>
    /// <param name="percent">0 to 100. Anything else counts as 0.</param>
    /// <param name="nowMs">The time.</param>
    /// <param name="lifeMs">How long the demand holds unless it is renewed. Then the output goes off.</param>
    public void Set(float percent, int nowMs, int lifeMs)
    {
        if (!Running || nowMs - expiresMs > 0)
        {
            debt = shortfall = 0;
            Running = true;
        }

        // A NaN fails the first test on desktop .NET and the second on nanoCLR.
        target = Aim(percent > 0 && percent <= 100 ? percent : 0);
        expiresMs = nowMs + lifeMs;
        DueMs = nowMs;
    }

    /// <summary>Accounts for the time since the last tick and drives the pin. Call it every 10 ms or so.</summary>
    public void Tick(int nowMs)
    {
        int waitMs = expiresMs - nowMs;
        if (waitMs < 0 || !Running)
        {
            if (Running)
            {
                Stop(nowMs);
            }

            DueMs = nowMs + IdleMs;
            return;
        }

        int aim = target;
        int gap = aim - (level << FractionBits);
        long ahead = (debt += (long)(nowMs - lastTickMs) * shortfall) + (long)gap * HalfTickMs;
        lastTickMs = nowMs;
        shortfall = gap;
        if (gap != 0)
        {
            long band = aim < One ? (long)((One - aim) * aim >> (FractionBits + 1)) * timing.CycleMs : 0;
            long edgeMs = gap is >= One or <= -One ? 0 : ((gap > 0 ? band : -band) - ahead) / gap;
            if (edgeMs <= 0)
            {
                // To the level just beyond the demand, from where the debt is repaid.
                Switch((gap > 0 ? aim + One - 1 : aim) >> FractionBits, nowMs);
                return;
            }

            waitMs = edgeMs < waitMs ? (int)edgeMs : waitMs;
        }

        DueMs = nowMs + waitMs;
    }

    /// <summary>Switches off at once, whatever the minimum on time, and forgets the debt.</summary>
    public void Stop(int nowMs)
    {
        Running = false;
        if (level != 0)
        {
            switchedMs = nowMs;
        }

        Write(0);
        level = 0;
    }

    /// <summary>The mean level, times <see cref="One"/>, that delivers a percentage.</summary>
    protected abstract int Aim(float percent);

    protected abstract void Write(int level);

    private void Switch(int next, int nowMs)
    {
        DueMs = nowMs;
        if (level == 0 || next == 0)
        {
            if (!MayPulse(next != 0, nowMs))
            {
                // A pump's upper levels are steps of duty and not multiples of level 1, so a wait counts as one level.
                shortfall = shortfall > One ? One : shortfall < -One ? -One : shortfall;
                return;
            }

            hasSwitched = true;
            switchedMs = nowMs;
            debt += next == 0 ? 0 : (long)timing.DeadTimeMs << FractionBits;
        }

        Write(next);
        level = next;
        shortfall = target - (next << FractionBits);
    }

    /// <summary>Whether the last pulse or gap has had its minimum time, and half of the shortest next one is owed.</summary>
    private bool MayPulse(bool on, int nowMs)
    {
        // Unsigned, so that a level held for 25 days is not taken for one that begins in the future.
        return (!hasSwitched || (uint)(nowMs - switchedMs) >= (uint)(on ? timing.MinOffMs : timing.MinOnMs))
            && (target is 0 or >= One || level > 1
                || (on ? 2 * debt >= (long)(One - target) * timing.MinOnMs : -2 * debt >= (long)target * timing.MinOffMs));
    }
}
