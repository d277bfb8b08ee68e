using Dwell.Controllers.Mpc;
using Dwell.Controllers.Tests.Linear;
using Dwell.Plants.Linear;

namespace Dwell.Controllers.Tests.Mpc;

/// <summary>A plant that rests at 0 under 50 %, sampled every second, and mpc's settings for it.</summary>
internal sealed record MpcCase(float Gain, float Tau1, float Tau2, float Delay, bool Integrating = false)
{
    public static MpcCase Vessel { get; } = new(2, 200, 25, 10);

    public double Noise { get; init; }

    public GenericPlant Plant()
    {
        var plant = new GenericPlant("", Gain, Tau1, Tau2, Delay, 0, 50);
        plant.Parameters.Set("integrating", Integrating ? 1 : 0);
        plant.Parameters.Set("noise", Noise);
        return plant;
    }

    public MpcLaw Law(Action<MpcSettings> change = null)
    {
        var settings = new MpcSettings { Gain = Gain, Tau1Seconds = Tau1, Tau2Seconds = Tau2, DelaySeconds = Delay, Integrating = Integrating };
        change?.Invoke(settings);
        return new MpcLaw(settings);
    }

    /// <summary>This plant under the law for its own model.</summary>
    public LawRig Rig(Action<MpcSettings> change = null) => Under(Law(change));

    public LawRig Under(MpcLaw law) => new(law, Plant(), 1);
}
