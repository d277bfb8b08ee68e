namespace Dwell.Controllers.Autotune;

/// <summary>Follows how much of the room between the first reading and each limit the experiment has used.</summary>
/// <param name="low">The low limit less the first reading.</param>
/// <param name="high">The high limit less the first reading.</param>
/// <param name="target">A change that plans should stay short of but that is no limit; 0 for none.</param>
internal sealed class LimitGuard(float low, float high, float target)
{
    /// <summary>Beyond this share of the room a burst is cut short and no new one starts.</summary>
    public const float Pause = 0.7f;

    /// <summary>Beyond this share the autotune gives up, ahead of the trip.</summary>
    public const float Stop = 0.9f;

    // Bursts are sized to use no more than this share.
    private const float Planned = 0.5f;

    /// <summary>The swing that the noise calls for. A nearer target gives way to it.</summary>
    public float LeastSwing;

    private float _peak;
    private float _towardTarget;

    /// <summary>The factor by which the swing since <see cref="Forget"/> may grow.</summary>
    public double Headroom
    {
        get
        {
            float distance = target < 0 ? -target : target;
            double toLimit = _peak > 1e-6f ? Planned / _peak : 1e6;
            double toTarget = _towardTarget > 0 ? (double)(distance > LeastSwing ? distance : LeastSwing) / _towardTarget : 1e6;
            return toLimit < toTarget ? toLimit : toTarget;
        }
    }

    /// <param name="change">The reading less the first one.</param>
    /// <returns>The share of the room in use: 0 at the first reading and 1 at a limit.</returns>
    public float Add(float change)
    {
        float used = change >= high || change <= low ? 1 : change > 0 ? change / high : change < 0 ? change / low : 0;
        float toward = target > 0 ? change : target < 0 ? -change : 0;
        _peak = used > _peak ? used : _peak;
        _towardTarget = toward > _towardTarget ? toward : _towardTarget;
        return used;
    }

    public void Forget() => _peak = _towardTarget = 0;
}
