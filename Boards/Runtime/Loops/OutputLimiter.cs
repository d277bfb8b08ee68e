namespace Dwell.Runtime.Loops;

/// <summary>Output limits, the rate limit, and the window that opens from the last output after a transfer.</summary>
internal sealed class OutputLimiter
{
    private const float NoLimit = 1000;

    private float _min;
    private float _max;
    private float _maxStep;
    private float _widening;
    private float _window = NoLimit;

    /// <summary>True when only out.min and out.max act, which every law keeps to by itself.</summary>
    public bool IsIdle => _maxStep >= NoLimit && _window >= NoLimit;

    public void Configure(float[] values, float periodSeconds)
    {
        _min = values[LoopParameters.OutMin];
        _max = values[LoopParameters.OutMax];
        float rate = values[LoopParameters.OutRate];
        _maxStep = rate > 0 ? rate * periodSeconds : NoLimit;
        _widening = values[LoopParameters.OutTransfer];
    }

    /// <summary>Holds the next output at the last one, and from there lets it move by growing steps.</summary>
    public void BeginTransfer() => _window = _widening > 0 ? 0 : NoLimit;

    public void EndTransfer() => _window = NoLimit;

    /// <summary>The limits come last, so that they hold even where the rate limit cannot.</summary>
    public float Limit(float demand, float last)
    {
        float step = _maxStep;
        float window = _window;
        if (window < NoLimit)
        {
            bool caughtUp = window > 0 && demand <= last + window && demand >= last - window;
            _window = caughtUp ? NoLimit : window + _widening;
            step = window < step ? window : step;
        }

        demand = demand > last + step ? last + step : demand < last - step ? last - step : demand;
        return demand > _max ? _max : demand < _min ? _min : demand;
    }
}
