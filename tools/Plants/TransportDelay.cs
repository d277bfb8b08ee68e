using System;

namespace Dwell.Plants;

/// <summary>
/// An exact dead time for an input that is held over each step. Unless the delay is a whole number of steps, the
/// delayed input changes within a step: it is <see cref="Early"/> for the first <see cref="Fraction"/> of it and
/// <see cref="Late"/> for the rest.
/// </summary>
public sealed class TransportDelay
{
    public const int MaxSteps = 2_000_000;

    private readonly double[] _past;
    private int _oldest;

    /// <param name="delaySeconds">The dead time.</param>
    /// <param name="stepSeconds">The time between two calls of <see cref="Step"/>.</param>
    /// <param name="initial">The input before the start.</param>
    /// <exception cref="ArgumentException">The delay is negative or longer than <see cref="MaxSteps"/>.</exception>
    public TransportDelay(double delaySeconds, double stepSeconds, double initial)
    {
        if (stepSeconds <= 0 || delaySeconds < 0 || delaySeconds > MaxSteps * stepSeconds)
        {
            throw new ArgumentException("a plant's delay must be from 0 to " + MaxSteps.ToString() + " steps");
        }

        // 0.3 / 0.1 is just below 3 and must count as whole.
        double steps = delaySeconds / stepSeconds;
        int whole = (int)(steps + 1e-9);
        Fraction = steps - whole > 1e-9 ? steps - whole : 0;
        _past = new double[whole + 1];
        for (int i = 0; i < _past.Length; i++)
        {
            _past[i] = initial;
        }

        Early = Late = initial;
    }

    public double Fraction { get; }

    public double Early { get; private set; }

    public double Late { get; private set; }

    /// <summary>Takes the input of the coming step and returns the mean of the delayed input over that step.</summary>
    public double Step(double input)
    {
        double early = _past[_oldest];
        _past[_oldest] = input;
        _oldest = (_oldest + 1) % _past.Length;
        double late = _past[_oldest];
        Early = early;
        Late = late;
        return late + Fraction * (early - late);
    }
}
