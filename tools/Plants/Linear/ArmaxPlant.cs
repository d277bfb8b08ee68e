using System;

namespace Dwell.Plants.Linear;

/// <summary>
/// A sampled process, A(q) y(k) = B(q) u(k - nk) + C(q) e(k), about a point where it rests. The factories give the
/// effusion source's models from Table 1 of Junker, Birkmire and Doyle. Stepped faster than its own period, it takes
/// the mean input of each period and holds its value in between.
/// </summary>
public sealed class ArmaxPlant : Plant
{
    private const int Order = 6;

    private readonly PlantParameter[] _a;
    private readonly PlantParameter[] _b;
    private readonly PlantParameter[] _c;
    private readonly PlantParameter _nk;
    private readonly PlantParameter _period;
    private readonly PlantParameter _innovation;
    private readonly PlantParameter _start;
    private readonly PlantParameter _rest;

    // Transposed direct form: element i is what the past adds to the output i + 1 samples on; the last stays 0.
    private double[] _pending = [];
    private TransportDelay _delay = new(0, 1, 0);
    private NoiseSource _random = new(0);
    private double _output;
    private double _lastInnovation;
    private double _inputArea;
    private double _heldSeconds;

    private ArmaxPlant(double[] a, double b1, double[] c, int nk)
        : base("°C", 0)
    {
        _a = AddPolynomial("a", a);
        _b = AddPolynomial("b", [b1]);
        _c = AddPolynomial("c", c);
        _nk = Parameters.AddFixed("nk", nk, 1, 100_000, "", "Samples from an input to its first effect");
        _period = Parameters.Add("period", 2, 0.001, 1e6, "s", "Sample time of the model");
        _innovation = Parameters.Add("innovation", 0, 0, 1e6, Unit, "Standard deviation of e, the noise that passes through C / A");
        _start = Parameters.Add("start", 1300, -1e6, 1e6, Unit, "Process value at rest");
        _rest = Parameters.Add("rest", 50, -100, 100, "%", "Output that holds the plant at its start");
    }

    public override double Value => _start.Value + _output;

    public override double RestOutput => _rest.Value;

    /// <summary>ARMAX 2,1,6,2, from the older data.</summary>
    public static ArmaxPlant Old() => SecondOrder(2);

    /// <summary>ARMAX 2,1,6,2+8: the older dynamics with the newer delay.</summary>
    public static ArmaxPlant Compound() => SecondOrder(10);

    /// <summary>ARMAX 4,1,1,10, from the more recent data.</summary>
    public static ArmaxPlant Recent() => new([-1.9482, 0.79386, 0.28465, -0.13019], 9.3174e-4, [-0.96967], 10);

    protected override void Begin()
    {
        if (_nk.Value != (int)_nk.Value)
        {
            throw new ArgumentException("plant parameter nk must be a whole number");
        }

        _pending = new double[Order];
        _delay = new TransportDelay(_nk.Value - 1, 1, 0);
        _random = new NoiseSource(~Seed);
        _output = _lastInnovation = _inputArea = _heldSeconds = 0;
    }

    protected override void Integrate(double input)
    {
        double period = _period.Value;
        double left = StepSeconds;
        input -= _rest.Value;

        // The tolerance absorbs the rounding of a step that was given as a float.
        while (_heldSeconds + left > period * (1 - 1e-6))
        {
            double part = period - _heldSeconds < left ? period - _heldSeconds : left;
            Sample((_inputArea + input * part) / (_heldSeconds + part));
            left -= part;
            _inputArea = _heldSeconds = 0;
        }

        _inputArea += input * left;
        _heldSeconds += left;
    }

    private static ArmaxPlant SecondOrder(int nk) =>
        new([-1.9705, 0.97059], 1.3123e-3, [-0.34350, -0.19255, -0.37459, -0.13116, 0.079861, 0.040042], nk);

    private void Sample(double input)
    {
        double delayed = _delay.Step(input);
        double next = 0;
        for (int i = 0; i < Order; i++)
        {
            double sum = _pending[i] - _a[i].Value * _output + _b[i].Value * delayed + _c[i].Value * _lastInnovation;
            if (i == 0)
            {
                next = sum;
            }
            else
            {
                _pending[i - 1] = sum;
            }
        }

        _lastInnovation = _innovation.Value > 0 ? _innovation.Value * _random.Gaussian() : 0;
        _output = next + _lastInnovation;
    }

    private PlantParameter[] AddPolynomial(string letter, double[] values)
    {
        var parameters = new PlantParameter[Order];
        for (int i = 0; i < Order; i++)
        {
            parameters[i] = Parameters.Add(letter + (i + 1).ToString(), i < values.Length ? values[i] : 0, -1e6, 1e6, "", "Polynomial coefficient");
        }

        return parameters;
    }
}
