using Dwell.Controllers.Numerics;

namespace Dwell.Plants;

/// <summary>
/// An emulated process with its sensor. Set <see cref="Parameters"/>, call <see cref="Start"/>, then alternate
/// <see cref="Read"/> and <see cref="Advance"/>. A run depends only on the parameters, the seed among them.
/// </summary>
public abstract class Plant
{
    private readonly PlantParameter _seed;
    private readonly PlantParameter _noise;
    private readonly PlantParameter _resolution;
    private readonly PlantFaults _faults;
    private NoiseSource _sensorNoise = new(0);
    private long _steps;

    /// <param name="unit">The unit of the process value.</param>
    /// <param name="resolution">The sensor's default step.</param>
    protected Plant(string unit, double resolution)
    {
        Unit = unit;
        _seed = Parameters.AddFixed("seed", 1, 0, int.MaxValue, "", "Seed of every random effect");
        _noise = Parameters.Add("noise", 0, 0, 1e6, unit, "Standard deviation of the sensor noise");
        _resolution = Parameters.Add("resolution", resolution, 0, 1e6, unit, "Sensor step; 0 for none");
        Load = Parameters.Add("load", 0, -1000, 1000, "%", "Load, added to the output where it enters the plant");
        _faults = new PlantFaults(Parameters, unit);
    }

    public string Unit { get; }

    /// <summary>Changes between two calls of <see cref="Advance"/> act at once, except on those that are fixed.</summary>
    public PlantParameters Parameters { get; } = new();

    /// <summary>Seconds since <see cref="Start"/>.</summary>
    public double TimeSeconds { get; private set; }

    /// <summary>The value that a run is scored on: what a perfect copy of the sensor would read.</summary>
    public abstract double Value { get; }

    /// <summary>The output that holds the plant at its start, or 0 for a plant that starts cold.</summary>
    public virtual double RestOutput => 0;

    /// <summary>The number of sensors. The first measures <see cref="Value"/>.</summary>
    public virtual int InputCount => 1;

    protected PlantParameter Load { get; }

    protected double StepSeconds { get; private set; }

    protected int Seed => (int)_seed.Value;

    /// <summary>Puts the plant at its start.</summary>
    /// <param name="stepSeconds">The time that each <see cref="Advance"/> covers.</param>
    /// <exception cref="System.ArgumentException">The parameters do not go together; the message says why.</exception>
    public void Start(double stepSeconds)
    {
        StepSeconds = stepSeconds;
        TimeSeconds = 0;
        _steps = 0;
        _sensorNoise = new NoiseSource(Seed);
        Begin();
    }

    /// <summary>Holds an output, in percent, for one step.</summary>
    public void Advance(double output)
    {
        Integrate(_faults.Delivered(output) + Load.Value);
        TimeSeconds = ++_steps * StepSeconds;
    }

    /// <summary>What a sensor reads now, with its noise and steps. Inputs count from 0.</summary>
    public float Read(int input)
    {
        if (input > 0)
        {
            return (float)Auxiliary(input);
        }

        double value = _faults.Sensed(Value, TimeSeconds);
        if (_noise.Value > 0)
        {
            value += _noise.Value * _sensorNoise.Gaussian();
        }

        double step = _resolution.Value;
        return _faults.Reported((float)(step > 0 && Elementary.Abs(value) < 2e9 * step ? step * Elementary.Round(value / step) : value));
    }

    /// <summary>What a perfect copy of a sensor would read. Inputs count from 0.</summary>
    public virtual double TrueValue(int input) => input == 0 ? Value : Auxiliary(input);

    /// <summary>The unit of an input that a loop can control.</summary>
    public virtual string UnitOf(int input) => Unit;

    /// <summary>Sets the state from the parameters.</summary>
    protected abstract void Begin();

    /// <summary>Moves the state on by <see cref="StepSeconds"/>; the load is already in the input.</summary>
    protected abstract void Integrate(double input);

    /// <summary>The reading of a sensor other than the first.</summary>
    protected virtual double Auxiliary(int input) => 0;
}
