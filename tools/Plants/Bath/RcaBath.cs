using System;

namespace Dwell.Plants.Bath;

/// <summary>
/// The wafer-cleaning bath of Kurogi et al., eqs 1-8: liquid circulates between a heater part (h) and a bath part (b),
/// reacts in both, and is read through a sheathed thermometer. Time 0 is the start of control.
/// <code>
/// dθh/dt = (θb(t - tb) - θh) q/vh + p/(vh ρ C)  + (H0/C) Rh      dαh/dt = Rh + (αb - αh) q/vh
/// dθb/dt = (θh(t - th) - θb) q/vb + κ (θO - θb) + (H0/C) Rb      dαb/dt = Rb + (αh - αb) q/vb
/// τB dθB/dt = θb(t - tB) - θB
/// </code>
/// R is the <see cref="Reaction"/>'s rate. The paper prints the mixing terms of α with the opposite sign.
/// </summary>
public sealed class RcaBath : Plant
{
    private const double LongestSubstepSeconds = 0.25;

    // The reaction rates cost more than all the rest under an interpreter, and move slowly.
    private const double KineticsSeconds = 1;

    private readonly Reaction _reaction;
    private readonly PlantParameter _start, _ambient, _kappa, _power, _density, _capacity, _boiling;
    private readonly PlantParameter _heaterVolume, _bathVolume, _flow, _heaterDelay, _bathDelay, _wander, _wanderPeriod;
    private readonly PlantParameter _sensorLag, _sensorDelay, _dipTime, _dipSize, _dipEvery, _hydration, _hydrationTime;

    private VaryingDelay _toBath = new(0, 0), _toHeater = new(0, 0), _toSensor = new(0, 0);
    private NoiseSource _pumpNoise = new(0);
    private double _heater, _bath, _sensor, _heaterReacted, _bathReacted, _heaterRate, _bathRate;
    private double _substepSeconds, _kineticsAge, _hydrationLeft, _wanderFrom, _wanderTo, _wanderPhase;
    private int _substeps, _dips;

    public RcaBath(BathLiquid liquid = BathLiquid.Spm)
        : base("°C", 0.01)
    {
        // The dilute mixtures are given water's properties.
        bool spm = liquid == BathLiquid.Spm;
        PlantParameters all = Parameters;
        _start = all.AddFixed("start", spm ? 86 : 22.8, -20, 300, "°C", "Temperature of the unreacted liquid at the start");
        _ambient = all.Add("ambient", 22.8, -50, 300, "°C", "Room temperature");
        _kappa = all.Add("kappa", 2.82e-4, 0, 0.1, "1/s", "Heat loss to the room, evaporation included");
        _power = all.Add("power", 6000, 0, 1e6, "W", "Heater power at 100 %");
        _density = all.Add("density", spm ? 1493.3 : 1000, 100, 20000, "kg/m3", "Density of the liquid");
        _capacity = all.Add("capacity", spm ? 2310 : 4186, 100, 20000, "J/(kg K)", "Specific heat of the liquid");
        _boiling = all.Add("boiling", spm ? 290 : 100, 0, 1000, "°C", "Boiling point, which the liquid cannot pass");
        _heaterVolume = all.Add("heater.volume", 3.984, 0.1, 1e4, "L", "Liquid in the heater and the pipe to the bath");
        _bathVolume = all.Add("bath.volume", 33.799, 0.1, 1e5, "L", "The rest of the liquid");
        _flow = all.Add("flow", 10, 0, 1e4, "L/min", "Circulation");
        _heaterDelay = all.AddFixed("heater.delay", 9.5, 0, 600, "s", "Travel time from heater to bath");
        _bathDelay = all.AddFixed("bath.delay", 10.25, 0, 600, "s", "Travel time from bath to heater");
        _wander = all.Add("pump.wander", 0, 0, 1, "", "Largest random change of both travel times, as a share of them");
        _wanderPeriod = all.Add("pump.period", 30, 1, 1e5, "s", "Time from one random travel time to the next");
        _sensorLag = all.Add("sensor.lag", 70, 0, 1e5, "s", "Time constant of the thermometer");
        _sensorDelay = all.AddFixed("sensor.delay", 5, 0, 600, "s", "Dead time of the thermometer");
        _dipTime = all.Add("dip.time", 0, 0, 1e9, "s", "When the first wafers go in; 0 for never");
        _dipSize = all.Add("dip.size", 4, -200, 200, "K", "How far a batch of wafers cools the liquid");
        _dipEvery = all.Add("dip.every", 0, 0, 1e9, "s", "Time between batches; 0 for one batch");
        _hydration = all.AddFixed("hydration", 0, 0, 200, "K", "Rise from the heat of hydration still to come at the start");
        _hydrationTime = all.Add("hydration.time", 100, 1, 1e5, "s", "Time in which 95 % of that heat is released");
        _reaction = new Reaction(all, liquid);
    }

    public override double Value => _sensor;

    /// <summary>The liquid in the bath, which the thermometer follows late.</summary>
    public double LiquidCelsius => _bath;

    /// <summary>Cools all the liquid at once, as a batch of wafers does.</summary>
    public void Dip(double kelvin)
    {
        _heater -= kelvin;
        _bath -= kelvin;
    }

    protected override void Begin()
    {
        if (StepSeconds < 0.001 || StepSeconds > 1e5)
        {
            throw new ArgumentException("the bath's step must be from 0.001 to 100000 s");
        }

        if (_start.Value > _boiling.Value)
        {
            throw new ArgumentException("the bath's start temperature is above its boiling point");
        }

        _substeps = (int)(StepSeconds / LongestSubstepSeconds + 0.999);
        _substepSeconds = StepSeconds / _substeps;
        _heater = _bath = _sensor = _start.Value;
        _heaterReacted = _bathReacted = 0;
        _toBath = new VaryingDelay(2 * _heaterDelay.Value / _substepSeconds, _heater);
        _toHeater = new VaryingDelay(2 * _bathDelay.Value / _substepSeconds, _bath);
        _toSensor = new VaryingDelay(2 * _sensorDelay.Value / _substepSeconds, _bath);
        _pumpNoise = new NoiseSource(~Seed);
        _wanderFrom = _wanderTo = 0;
        _wanderPhase = 1;
        _kineticsAge = KineticsSeconds;
        _hydrationLeft = _hydration.Value;
        _dips = 0;
    }

    protected override void Integrate(double input)
    {
        if (_dipTime.Value > 0 && (_dips == 0 || _dipEvery.Value > 0) && TimeSeconds >= _dipTime.Value + _dips * _dipEvery.Value)
        {
            _dips++;
            Dip(_dipSize.Value);
        }

        for (int i = 0; i < _substeps; i++)
        {
            Substep(input, _substepSeconds);
        }
    }

    private void Substep(double percent, double dt)
    {
        if (_kineticsAge >= KineticsSeconds)
        {
            _kineticsAge = 0;
            _heaterRate = _reaction.Rate(_heater, _heaterReacted);
            _bathRate = _reaction.Rate(_bath, _bathReacted);
        }

        _kineticsAge += dt;
        double heaterReacts = _heaterRate * dt < 1 - _heaterReacted ? _heaterRate * dt : 1 - _heaterReacted;
        double bathReacts = _bathRate * dt < 1 - _bathReacted ? _bathRate * dt : 1 - _bathReacted;
        double reactionKelvin = 1000 * _reaction.Heat.Value / _capacity.Value;

        double hydration = _hydrationLeft * 3 * dt / _hydrationTime.Value;
        _hydrationLeft = _hydrationLeft > 1e-9 ? _hydrationLeft - hydration : 0;

        double stepsPerSecond = (_wander.Value > 0 ? 1 + _wander.Value * Wander(dt) : 1) / dt;
        double intoBath = _toBath.Pass(_heater, _heaterDelay.Value * stepsPerSecond);
        double intoHeater = _toHeater.Pass(_bath, _bathDelay.Value * stepsPerSecond);
        double atSensor = _toSensor.Pass(_bath, _sensorDelay.Value / dt);

        // Euler's method. No part can exchange more than it holds, which keeps that stable at any flow.
        double litres = _flow.Value / 60 * dt;
        litres = litres < _heaterVolume.Value ? litres : _heaterVolume.Value;
        litres = litres < _bathVolume.Value ? litres : _bathVolume.Value;
        double heaterShare = litres / _heaterVolume.Value;
        double bathShare = litres / _bathVolume.Value;
        double heating = percent * 10 * _power.Value * dt / (_heaterVolume.Value * _density.Value * _capacity.Value);

        double heater = _heater + (intoHeater - _heater) * heaterShare + heating + reactionKelvin * heaterReacts + hydration;
        double bath = _bath + (intoBath - _bath) * bathShare + (_ambient.Value - _bath) * _kappa.Value * dt
            + reactionKelvin * bathReacts + hydration;
        _heater = heater < _boiling.Value ? heater : _boiling.Value;
        _bath = bath < _boiling.Value ? bath : _boiling.Value;
        _sensor += (atSensor - _sensor) * (_sensorLag.Value > dt ? dt / _sensorLag.Value : 1);

        _heaterReacted += heaterReacts;
        _bathReacted += bathReacts;
        double unevenness = _heaterReacted - _bathReacted;
        _heaterReacted -= unevenness * heaterShare;
        _bathReacted += unevenness * bathShare;
    }

    /// <summary>The bellows pump's unsteadiness: straight lines between random values from -1 to 1.</summary>
    private double Wander(double dt)
    {
        if (_wanderPhase >= 1)
        {
            _wanderPhase = 0;
            _wanderFrom = _wanderTo;
            _wanderTo = 2 * _pumpNoise.Uniform() - 1;
        }

        double value = _wanderFrom + (_wanderTo - _wanderFrom) * _wanderPhase;
        _wanderPhase += dt / _wanderPeriod.Value;
        return value;
    }
}
