namespace Dwell.Controllers.Autotune;

/// <summary>Follows how much of the room between the first reading and each limit the experiment has used.</summary>
/// <param name="settings">The limits, and the setpoint that plans from cold try to stay short of.</param>
/// <param name="fromCold">True if pulses push only one way, so that each burst starts where the last one ended.</param>
internal sealed class LimitGuard(AutotuneSettings settings, bool fromCold)
{
    /// <summary>Beyond this share of the room a burst is cut short and no new one starts.</summary>
    public const float Pause = 0.7f;

    /// <summary>Beyond this share the autotune gives up, ahead of the trip.</summary>
    public const float Stop = 0.9f;

    // A burst is sized to use no more than this share of the room, or from cold of what is left of it.
    private const float Planned = 0.5f;

    /// <summary>The swing that the noise calls for. A nearer setpoint gives way to it.</summary>
    public float LeastSwing;

    /// <summary>From cold, 1 or -1 while a model tells which way the pulses push. A move the other way is a drift.</summary>
    public int Push;

    /// <summary>The widest that the reading has ranged since the start of any burst.</summary>
    public float Swing;

    private readonly float _band = settings.Band;

    // From the first reading on, every value is relative to it.
    private float _low = settings.ReadingMin;
    private float _high = settings.ReadingMax;
    private float _setpoint = settings.Setpoint;
    private float _change;
    private float _start;
    private float _lowest;
    private float _highest;

    /// <summary>The factor by which the next burst may swing further than the last.</summary>
    public double Headroom
    {
        get
        {
            double up = Ratio(Planned * _high, _highest);
            double down = Ratio(-Planned * _low, -_lowest);
            if (!fromCold)
            {
                return up < down ? up : down;
            }

            // Until a model says otherwise, a fall may be a warm plant cooling, which smaller pulses would not stop.
            bool rising = Push == 0 ? _highest - _start >= _start - _lowest : Push > 0;
            bool pushed = rising || Push != 0;
            float room = Planned * (rising ? Pause * _high - _change : _change - Pause * _low);
            if (pushed && rising == _setpoint > 0)
            {
                float toSetpoint = Planned * (rising ? _setpoint - _change : _change - _setpoint);
                toSetpoint = toSetpoint > LeastSwing ? toSetpoint : LeastSwing;
                room = toSetpoint < room ? toSetpoint : room;
            }

            double ahead = Ratio(room, rising ? _highest - _start : _start - _lowest);
            double overall = rising ? up : down;
            return pushed && overall < ahead ? overall : ahead;
        }
    }

    public void Start(float reading)
    {
        _low = _band > 0 && reading - _low > _band ? -_band : _low - reading;
        _high = _band > 0 && _high - reading > _band ? _band : _high - reading;
        _setpoint -= reading;
    }

    /// <param name="change">The reading less the first one.</param>
    /// <returns>The share of the room in use: 0 at the first reading and 1 at a limit.</returns>
    public float Add(float change)
    {
        _change = change;
        _lowest = change < _lowest ? change : _lowest;
        _highest = change > _highest ? change : _highest;
        Swing = _highest - _lowest > Swing ? _highest - _lowest : Swing;
        return change >= _high || change <= _low ? 1 : change > 0 ? change / _high : change < 0 ? change / _low : 0;
    }

    public void BeginBurst() => _start = _lowest = _highest = _change;

    private static double Ratio(double room, double swing) => swing > 0 ? room / swing : 1e6;
}
