namespace Dwell.Drivers.Outputs;

/// <summary>
/// Makes a demand out of the two output levels either side of it. It integrates, exactly and over the time that really
/// passed, what was asked for less what was given, and changes level when that debt leaves a band. Nothing is rounded
/// away, so neither coarse steps, late ticks nor minimum times bias the mean.
/// <para>
/// For a share d of the upper level, a band of ±d (1 - d) × cycle / 2 gives one pulse a cycle. Times are milliseconds
/// and may wrap.
/// </para>
/// </summary>
public abstract class Modulator(PulseTiming timing)
{
    /// <summary>One output level, in the fixed point of demands.</summary>
    protected const int One = 1 << FractionBits;

    private const int FractionBits = 16;

    /// <summary>True from <see cref="Set"/> until the output is stopped or its demand expires.</summary>
    public bool Running;

    private int target, lower, upper, level, shortfall;
    private int lastTickMs, expiresMs, switchedMs;
    private long debt, band;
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
            lastTickMs = nowMs;
        }

        // A NaN fails the first test on desktop .NET and the second on nanoCLR.
        Aim(percent > 0 && percent <= 100 ? percent : 0);
        expiresMs = nowMs + lifeMs;
        Running = true;
    }

    /// <summary>Accounts for the time since the last tick and drives the pin. Call it every 10 ms or so.</summary>
    /// <returns>False if the demand has just expired.</returns>
    public bool Tick(int nowMs)
    {
        if (!Running)
        {
            return true;
        }

        if (nowMs - expiresMs > 0)
        {
            Stop(nowMs);
            return false;
        }

        long growth = (long)(nowMs - lastTickMs) * shortfall;
        lastTickMs = nowMs;
        debt += growth;

        // Looking half a tick ahead puts an edge on the nearest tick instead of the next.
        long ahead = debt + (growth >> 1);
        int next = (level == upper ? ahead >= -band : ahead > band) ? upper : lower;
        if (next != level)
        {
            Switch(next, nowMs);
        }

        shortfall = target - (level << FractionBits);
        return true;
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

    /// <summary>Turns a percentage into a call of <see cref="Pulse"/> or <see cref="Dither"/>.</summary>
    protected abstract void Aim(float percent);

    protected abstract void Write(int level);

    /// <summary>Aims for pulses of <paramref name="onLevel"/> for <paramref name="share"/> / <see cref="One"/> of the time.</summary>
    protected void Pulse(int onLevel, int share)
    {
        target = onLevel * share;
        lower = share == One ? onLevel : 0;
        upper = share == 0 ? 0 : onLevel;

        // The debt falls by this much in a pulse. Where a minimum time binds, the cycle stretches instead.
        PulseTiming times = timing;
        long rest = One - share;
        long swing = (rest * share >> FractionBits) * times.CycleMs;
        long shortestOn = rest * times.MinOnMs, shortestOff = (long)share * times.MinOffMs;
        swing = swing > shortestOn ? swing : shortestOn;
        band = (swing > shortestOff ? swing : shortestOff) * onLevel >> 1;
    }

    /// <summary>Aims for a mean of <paramref name="levels"/> / <see cref="One"/> from the two nearest levels.</summary>
    protected void Dither(int levels)
    {
        // What a pulse leaves owing would take single steps an age to repay.
        if (band != 0)
        {
            debt = band = 0;
        }

        target = levels;
        lower = levels >> FractionBits;
        upper = (levels + One - 1) >> FractionBits;
    }

    private void Switch(int next, int nowMs)
    {
        if (level == 0 || next == 0)
        {
            // Unsigned, so that a level held for 25 days is not taken for one that begins in the future.
            uint heldMs = (uint)(nowMs - switchedMs);
            if (hasSwitched && heldMs < (uint)(level == 0 ? timing.MinOffMs : timing.MinOnMs))
            {
                return;
            }

            hasSwitched = true;
            switchedMs = nowMs;
            debt += (long)timing.DeadTimeMs * next << FractionBits;
        }

        Write(next);
        level = next;
    }
}
