namespace Dwell.Plants;

/// <summary>A signal's recent past, read at a delay that may change from step to step and need not be whole.</summary>
internal sealed class VaryingDelay
{
    private readonly double[] _past;
    private int _newest;

    /// <param name="longestSteps">The longest delay that will be asked for. Longer ones are cut to it.</param>
    /// <param name="value">What the signal has been so far.</param>
    public VaryingDelay(double longestSteps, double value)
    {
        _past = new double[(int)longestSteps + 2];
        for (int i = 0; i < _past.Length; i++)
        {
            _past[i] = value;
        }
    }

    /// <summary>Stores the present value and returns that of <paramref name="steps"/> ago, interpolated.</summary>
    public double Pass(double value, double steps)
    {
        double[] past = _past;
        int length = past.Length;
        _newest = _newest == 0 ? length - 1 : _newest - 1;
        past[_newest] = value;
        if (steps >= length - 1)
        {
            return past[(_newest + length - 1) % length];
        }

        int whole = (int)steps;
        double newer = past[(_newest + whole) % length];
        return newer + (steps - whole) * (past[(_newest + whole + 1) % length] - newer);
    }
}
