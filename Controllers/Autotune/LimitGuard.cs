namespace Dwell.Controllers.Autotune;

/// <summary>Follows how much of the room between the first reading and each limit the experiment has used.</summary>
internal sealed class LimitGuard(float low, float high)
{
    /// <summary>Bursts are sized to use no more than this share of the room.</summary>
    private const float Planned = 0.5f;

    /// <summary>Beyond this share a burst is cut short and no new one starts.</summary>
    public const float Pause = 0.7f;

    /// <summary>Beyond this share the autotune gives up, ahead of the trip.</summary>
    public const float Stop = 0.9f;

    private float _peak;

    /// <summary>The factor by which the swing since <see cref="Forget"/> may grow.</summary>
    public double Headroom => _peak > 1e-6f ? Planned / _peak : 1e6;

    /// <param name="change">The reading less the first one; the constructor's limits are relative to it too.</param>
    /// <returns>The share of the room in use: 0 at the first reading and 1 at a limit.</returns>
    public float Add(float change)
    {
        float used = change >= high || change <= low ? 1 : change > 0 ? change / high : change < 0 ? change / low : 0;
        _peak = used > _peak ? used : _peak;
        return used;
    }

    public void Forget() => _peak = 0;
}
