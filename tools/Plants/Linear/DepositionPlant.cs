using Dwell.Controllers.Numerics;

namespace Dwell.Plants.Linear;

/// <summary>
/// A web that moves over an effusion source and on to a thickness gauge, as in section 1.1 of Junker, Birkmire and Doyle.
/// The first input is the source's temperature and the second the film's thickness:
/// <code>
/// flux      = yield × exp(enthalpy / R × (1 / T0 - 1 / T))
/// thickness = nominal × the mean flux while a spot crossed the zone, read after the travel to the gauge
/// </code>
/// The source is the paper's. Of the rest it says only that the delay is several minutes, so those figures are assumed.
/// </summary>
public sealed class DepositionPlant : EffusionPlant
{
    private const double GasConstant = 8.314462618;
    private const double ZeroCelsius = 273.15;

    private readonly PlantParameter _nominal;
    private readonly PlantParameter _enthalpy;
    private readonly PlantParameter _yield;
    private readonly PlantParameter _zone;
    private readonly PlantParameter _travel;
    private readonly PlantParameter _gaugeNoise;
    private TransportDelay _inZone = new(0, 1, 1);
    private TransportDelay _toGauge = new(0, 1, 1);
    private NoiseSource _random = new(0);
    private double _startKelvin;
    private double _zoneSeconds;
    private double _exposure;
    private double _atGauge;

    public DepositionPlant()
    {
        _nominal = Parameters.Add("thickness", 500, 1e-3, 1e6, "nm", "Film thickness at the start temperature");
        _enthalpy = Parameters.Add("enthalpy", 310, 0, 1000, "kJ/mol", "Enthalpy of evaporation, which sets how the flux follows temperature");
        _yield = Parameters.Add("yield", 1, 0, 100, "", "Flux relative to a fresh source; it falls as the melt runs down or a nozzle clogs");
        _zone = Parameters.AddFixed("zone", 120, 1, 1e5, "s", "Time that the web spends over the source");
        _travel = Parameters.AddFixed("travel", 300, 0, 1e5, "s", "Time from the zone to the gauge");
        _gaugeNoise = Parameters.Add("gauge.noise", 0, 0, 1e6, "nm", "Standard deviation of the gauge's noise");
    }

    public override int InputCount => 2;

    /// <summary>The true thickness under the gauge.</summary>
    public double ThicknessNanometres => _nominal.Value * _atGauge;

    public override double TrueValue(int input) => input == 0 ? Value : ThicknessNanometres;

    public override string UnitOf(int input) => input == 0 ? Unit : "nm";

    protected override void Begin()
    {
        base.Begin();
        _zoneSeconds = _zone.Value;
        _inZone = new TransportDelay(_zoneSeconds, StepSeconds, 1);
        _toGauge = new TransportDelay(_travel.Value, StepSeconds, 1);
        _random = new NoiseSource(~Seed);
        _startKelvin = Kelvin(Value);
        _exposure = _atGauge = 1;
    }

    protected override void Integrate(double input)
    {
        double before = Value;
        base.Integrate(input);
        double flux = _yield.Value * Elementary.Exp(_enthalpy.Value * 1000 / GasConstant * (1 / _startKelvin - 1 / Kelvin((before + Value) / 2)));
        _exposure += (flux - _inZone.Step(flux)) * StepSeconds / _zoneSeconds;
        _atGauge = _toGauge.Step(_exposure);
    }

    protected override double Auxiliary(int input) => ThicknessNanometres + (_gaugeNoise.Value > 0 ? _gaugeNoise.Value * _random.Gaussian() : 0);

    /// <summary>The linear source knows no absolute zero, so a large load could take it there.</summary>
    private static double Kelvin(double celsius) => celsius + ZeroCelsius > 1 ? celsius + ZeroCelsius : 1;
}
