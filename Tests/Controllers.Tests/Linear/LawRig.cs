using Dwell.Plants;

namespace Dwell.Controllers.Tests.Linear;

/// <summary>A bare law on a plant, from the plant's rest, recording the change of the process value.</summary>
internal sealed class LawRig
{
    private readonly float _period;
    private readonly double _start;
    private float _setpoint;
    private bool _engaged;

    public LawRig(ControlLaw law, Plant plant, float period)
    {
        (Law, Plant, _period) = (law, plant, period);
        plant.Start(period);
        _start = plant.Value;
        _setpoint = (float)_start;
        Output = (float)plant.RestOutput;
        law.Reset(plant.Read(0), Output, 0);
    }

    public ControlLaw Law { get; private set; }

    public Plant Plant { get; }

    public float Output { get; private set; }

    public float Disturbance { get; set; }

    /// <summary>What the plant gets, given the demand and the previous output.</summary>
    public Func<float, float, float> Actuator { get; set; } = (demand, _) => demand;

    public List<double> Values { get; } = [];

    public List<float> Outputs { get; } = [];

    public double Iae(double target) => Values.Sum(value => Math.Abs(value - target)) * _period;

    public double SettlingSeconds(double target, double band) => (Values.FindLastIndex(value => Math.Abs(value - target) > band) + 1) * _period;

    /// <summary>Runs with the setpoint this far from the start.</summary>
    public LawRig Run(double change, double seconds, double load = 0)
    {
        Plant.Parameters.Set("load", load);
        for (int k = 0; k < Math.Round(seconds / _period); k++)
        {
            Law.Observe(Plant.Read(0), Output, Disturbance);
            if (!_engaged)
            {
                Law.Engage(_setpoint, Output);
                _engaged = true;
            }

            _setpoint = (float)(_start + change);
            Output = Actuator(Law.Demand(_setpoint), Output);
            Values.Add(Plant.Value - _start);
            Outputs.Add(Output);
            Plant.Advance(Output);
        }

        return this;
    }

    /// <summary>Hands over to another law, and says whether it took on the history.</summary>
    public bool Replace(ControlLaw law)
    {
        bool adopted = law.Adopt(Law);
        if (!adopted)
        {
            law.Reset(Plant.Read(0), Output, Disturbance);
        }

        (Law, _engaged) = (law, false);
        return adopted;
    }
}
