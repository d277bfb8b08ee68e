namespace Dwell.Plants.Linear;

/// <summary>
/// The general linear process, about a point where it rests:
/// <code>y = start + gain (1 + lead s) e^(-delay s) / (s (1 + tau1 s) ... (1 + tau8 s) (T² s² + 2 ζ T s + 1)) (u - rest)</code>
/// The integrator, the pair and each lag are optional.
/// </summary>
public class GenericPlant : Plant
{
    public const int MaxLags = 8;

    private readonly PlantParameter _gain;
    private readonly PlantParameter[] _lags = new PlantParameter[MaxLags];
    private readonly PlantParameter _delay;
    private readonly PlantParameter _integrating;
    private readonly PlantParameter _lead;
    private readonly PlantParameter _pairSeconds;
    private readonly PlantParameter _pairDamping;
    private readonly PlantParameter _start;
    private readonly PlantParameter _rest;
    private LinearDynamics _dynamics = new();

    /// <summary>An ordinary heated vessel: 2 °C per percent, lags of 120 s and 15 s, 10 s of delay, 100 °C at 40 %.</summary>
    public GenericPlant()
        : this("°C", 2, 120, 15, 10, 100, 40)
    {
    }

    public GenericPlant(string unit, double gain, double tau1Seconds, double tau2Seconds, double delaySeconds, double start, double restOutput)
        : base(unit, 0)
    {
        _gain = Parameters.Add("gain", gain, -1e6, 1e6, unit + "/%", "Steady gain; per second if the plant integrates");
        for (int i = 0; i < MaxLags; i++)
        {
            double seconds = i == 0 ? tau1Seconds : i == 1 ? tau2Seconds : 0;
            _lags[i] = Parameters.AddFixed("tau" + (i + 1).ToString(), seconds, 0, 1e8, "s", "Time constant of a lag; 0 for none");
        }

        _delay = Parameters.AddFixed("delay", delaySeconds, 0, 1e7, "s", "Dead time");
        _integrating = Parameters.AddFixed("integrating", 0, 0, 1, "", "1 adds an integrator");
        _lead = Parameters.AddFixed("lead", 0, -1e8, 1e8, "s", "Time constant of a zero; negative for an inverse response");
        _pairSeconds = Parameters.AddFixed("pair.tau", 0, 0, 1e8, "s", "1 / natural frequency of a pair of poles; 0 for none");
        _pairDamping = Parameters.AddFixed("pair.damping", 0.7, 0, 100, "", "Damping ratio of that pair");
        _start = Parameters.Add("start", start, -1e6, 1e6, unit, "Process value at rest");
        _rest = Parameters.Add("rest", restOutput, -100, 100, "%", "Output that holds the plant at its start");
    }

    public override double Value => _start.Value + _dynamics.Output;

    public override double RestOutput => _rest.Value;

    protected override void Begin()
    {
        _dynamics = new LinearDynamics();
        foreach (PlantParameter lag in _lags)
        {
            _dynamics.AddLag(lag.Value);
        }

        _dynamics.AddPair(_pairSeconds.Value, _pairDamping.Value);
        if (_integrating.Value >= 0.5)
        {
            _dynamics.AddIntegrator();
        }

        _dynamics.Start(StepSeconds, _delay.Value, _lead.Value);
    }

    protected override void Integrate(double input) => _dynamics.Step(_gain.Value * (input - _rest.Value));
}
