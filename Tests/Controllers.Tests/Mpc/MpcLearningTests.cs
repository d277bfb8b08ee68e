using Dwell.Controllers.Mpc;
using Dwell.Controllers.Tests.Linear;

namespace Dwell.Controllers.Tests.Mpc;

public class MpcLearningTests
{
    private static readonly MpcCase Vessel = MpcCase.Vessel;

    [Theory]
    [InlineData(2.5, 200, 30, 13)]
    [InlineData(1.5, 170, 20, 8)]
    [InlineData(2, 260, 25, 10)]
    public void Two_moves_teach_it_the_plant_and_cure_the_overshoot(float gain, float tau1, float tau2, float delay)
    {
        MpcLaw law = Vessel.Law(settings => settings.Noise = 0.005f);
        LawRig rig = (new MpcCase(gain, tau1, tau2, delay) with { Noise = 0.005 }).Under(law).Run(10, 1000).Run(0, 1000).Run(10, 1000);
        Assert.True(rig.Values.Take(1000).Max() > 10.2);
        Assert.True(rig.Values.Skip(2000).Max() < 10.05);
        Assert.Equal(gain, law.Model.Gain, 0.04 * gain);
        Assert.Equal(tau1, law.Model.StoreSeconds, 0.04 * tau1);
        Assert.Equal(tau2, law.Model.SensorSeconds, 0.05 * tau2);
        Assert.Equal(delay, law.Model.DelaySeconds, 0.5);
    }

    [Fact]
    public void Learns_an_integrating_plant_of_negative_gain()
    {
        MpcLaw law = new MpcCase(-0.002f, 40, 0, 100, true).Law();
        new MpcCase(-0.0024f, 40, 0, 120, true).Under(law).Run(2, 5000).Run(0, 5000);
        Assert.Equal(-0.0024, law.Model.Gain, 0.00003);
        Assert.Equal(120, law.Model.DelaySeconds, 4.0);
    }

    [Fact]
    public void The_change_of_model_does_not_move_the_output()
    {
        MpcLaw law = Vessel.Law();
        LawRig rig = (Vessel with { Gain = 2.4f }).Under(law).Run(12, 200);
        Assert.Equal(0, law.Refiner.Count);
        rig.Run(12, 800);
        Assert.Equal(1, law.Refiner.Count);
        Assert.All(rig.Outputs.Skip(200), output => Assert.Equal(55, output, 0.2));
    }

    [Fact]
    public void Learns_nothing_when_learning_is_off()
    {
        MpcLaw law = Vessel.Law(settings => settings.Learn = false);
        (Vessel with { Gain = 2.4f }).Under(law).Run(10, 1000).Run(0, 1000);
        Assert.False(law.IsRefined);
        Assert.False(law.Restore(2.4f, 200, 25, 10));
    }

    [Fact]
    public void Loads_and_noise_at_a_steady_setpoint_teach_nothing()
    {
        MpcLaw law = Vessel.Law(settings => settings.Noise = 0.02f);
        LawRig rig = (Vessel with { Gain = 2.4f, Noise = 0.02 }).Under(law);
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            rig.Run(0, random.Next(20, 600), load: random.Next(-20, 20));
        }

        Assert.False(law.IsRefined);
    }

    [Fact]
    public void Refuses_a_move_that_a_load_spoiled()
    {
        MpcLaw law = Vessel.Law();
        Vessel.Under(law).Run(2, 40).Run(2, 1000, load: -30);
        Assert.Equal(Refinement.Unexplained, law.Refiner.Last);
        Assert.False(law.IsRefined);
    }

    [Fact]
    public void A_dead_heater_teaches_nothing()
    {
        MpcLaw law = Vessel.Law();
        (Vessel with { Gain = 0, Noise = 0.01 }).Under(law).Run(10, 1000).Run(0, 5000);
        Assert.False(law.IsRefined);
    }

    [Fact]
    public void Never_goes_beyond_three_times_the_configured_model()
    {
        MpcLaw law = Vessel.Law();
        LawRig rig = (Vessel with { Gain = 0.4f }).Under(law);
        for (int move = 1; move <= 12; move++)
        {
            rig.Run(move % 2 * 5, 4000);
        }

        Assert.InRange(law.Model.Gain, 2.0 / 3, 2);
        Assert.False(law.Restore(0.6f, 200, 25, 10));
        Assert.False(law.Restore(-2, 200, 25, 10));
        Assert.False(law.Restore(2, 700, 25, 10));
        Assert.False(law.Restore(2, 200, 25, 40));
    }

    [Theory]
    [InlineData(0.7, 200, 25, 10)]
    [InlineData(1, 500, 25, 7)]
    [InlineData(1.5, 300, 50, 8)]
    public void A_wrongly_learned_model_leaves_the_loop_stable(float gain, float tau1, float tau2, float delay)
    {
        MpcLaw law = Vessel.Law();
        Assert.True(law.Restore(gain, tau1, tau2, delay));
        Assert.All(Vessel.Under(law).Run(0, 4000, load: 5).Values.Skip(3500), value => Assert.Equal(0, value, 0.01));
    }

    [Fact]
    public void A_right_model_stays_right_on_random_plants()
    {
        var random = new Random(2);
        float Between(double low, double high) => (float)(low * Math.Pow(high / low, random.NextDouble()));
        for (int i = 0; i < 100; i++)
        {
            float delay = Between(1, 40);
            var plant = new MpcCase(i % 2 == 0 ? 1 : -1, delay * Between(0.2, 30), delay * Between(0.1, 3), delay);
            double seconds = Math.Round(40 * (1 + delay + Math.Min(plant.Tau1, plant.Tau2)));
            LawRig rig = plant.Rig().Run(5, seconds).Run(0, seconds).Run(5, seconds).Run(0, seconds).Run(5, seconds);
            Assert.True(rig.Values.Max() < 5.1 && rig.Values.Min() > -0.1, $"{plant}: {rig.Values.Min()} to {rig.Values.Max()}");
        }
    }
}
