using System;

namespace Dwell.Plants.Linear;

/// <summary>
/// A chain of lags, an underdamped pair and an integrator, with a zero and a dead time, that starts at rest at 0:
/// <code>(1 + lead s) e^(-delay s) / (s (1 + τ1 s) ... (T² s² + 2 ζ T s + 1))</code>
/// Add the parts, then call <see cref="Start"/>. It is exact at any step for an input held over the step.
/// </summary>
public sealed class LinearDynamics
{
    private const int MaxStates = 12;

    // dx/dt = rates × x. Element 0 of x is the held input, and the last is the end of the chain.
    private readonly double[] _rates = new double[MaxStates * MaxStates];
    private int _size = 1;
    private double _leadSeconds;
    private double[] _state = [];
    private double[] _next = [];
    private double[] _early = [];
    private double[] _late = [];
    private TransportDelay _delay = new(0, 1, 0);

    public double Output { get; private set; }

    /// <summary>Adds 1 / (1 + τ s). A lag below a nanosecond is none.</summary>
    public void AddLag(double seconds)
    {
        if (seconds > 1e-9)
        {
            AddState(1 / seconds, -1 / seconds);
        }
    }

    /// <summary>Adds 1 / (T² s² + 2 ζ T s + 1). A T below a nanosecond is none.</summary>
    public void AddPair(double seconds, double damping)
    {
        if (seconds > 1e-9)
        {
            AddState(1 / seconds, -2 * damping / seconds);
            AddState(1 / seconds, 0);
            _rates[(_size - 2) * MaxStates + _size - 1] = -1 / seconds;
        }
    }

    /// <summary>Adds 1 / s.</summary>
    public void AddIntegrator() => AddState(1, 0);

    /// <param name="stepSeconds">The time that each <see cref="Step"/> covers.</param>
    /// <param name="delaySeconds">The dead time.</param>
    /// <param name="leadSeconds">The zero; negative for an inverse response.</param>
    /// <exception cref="ArgumentException">The delay is too long, or a zero has no pole to go with it.</exception>
    public void Start(double stepSeconds, double delaySeconds, double leadSeconds)
    {
        if (_size == 1 && leadSeconds != 0)
        {
            throw new ArgumentException("a plant with a lead needs a lag or an integrator");
        }

        _delay = new TransportDelay(delaySeconds, stepSeconds, 0);
        _leadSeconds = leadSeconds;
        _state = new double[_size];
        _next = new double[_size];
        double[] rates = new double[_size * _size];
        for (int i = 0; i < rates.Length; i++)
        {
            rates[i] = _rates[i / _size * MaxStates + i % _size];
        }

        _early = _delay.Fraction > 0 ? MatrixExponential.LessIdentity(rates, _size, _delay.Fraction * stepSeconds) : [];
        _late = MatrixExponential.LessIdentity(rates, _size, (1 - _delay.Fraction) * stepSeconds);
        Output = 0;
    }

    /// <summary>Holds an input for one step.</summary>
    public void Step(double input)
    {
        _delay.Step(input);
        if (_early.Length > 0)
        {
            Move(_early, _delay.Early);
        }

        Move(_late, _delay.Late);
        double slope = 0;
        for (int i = 0; _leadSeconds != 0 && i < _size; i++)
        {
            slope += _rates[(_size - 1) * MaxStates + i] * _state[i];
        }

        Output = _state[_size - 1] + _leadSeconds * slope;
    }

    private void AddState(double fromPrevious, double fromItself)
    {
        if (_size == MaxStates)
        {
            throw new ArgumentException("a linear plant has at most 11 poles");
        }

        _rates[_size * MaxStates + _size - 1] = fromPrevious;
        _rates[_size * MaxStates + _size] = fromItself;
        _size++;
    }

    private void Move(double[] change, double input)
    {
        double[] state = _state;
        double[] next = _next;
        int size = _size;
        next[0] = state[0] = input;
        for (int row = 1; row < size; row++)
        {
            double sum = 0;
            for (int column = 0; column < size; column++)
            {
                sum += change[row * size + column] * state[column];
            }

            next[row] = state[row] + sum;
        }

        _state = next;
        _next = state;
    }
}
