using Dwell.Controllers.Pid;
using Dwell.Controllers.Smith;
using Dwell.Plants.Linear;

namespace Dwell.Controllers.Tests.Linear;

public class SmithLawTests
{
    [Theory]
    [InlineData(false, 40, 1e-3)]
    [InlineData(true, 40, 1e-3)]
    [InlineData(false, 5000, 0.05)]
    public void On_its_own_model_the_response_is_that_of_the_loop_without_delay(bool integrating, int delay, double tolerance)
    {
        float gain = integrating ? 0.005f : 2;
        var pid = new PidLaw(new() { Gain = 1, IntegralSeconds = 600, DerivativeSeconds = 20 });
        var smith = new SmithLaw(new()
        {
            Integrating = integrating,
            Gain = gain,
            Tau1Seconds = 100,
            Tau2Seconds = 30,
            DelaySeconds = delay,
            ProportionalGain = 1,
            IntegralSeconds = 600,
            DerivativeSeconds = 20,
        });

        List<double> direct = new LawRig(pid, Plant(integrating, gain, 100, 30, 0), 1).Run(1, 3000).Values;
        List<double> delayed = new LawRig(smith, Plant(integrating, gain, 100, 30, delay), 1).Run(1, 3000 + delay).Values;

        Assert.All(direct.Zip(delayed.Skip(delay)), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    [Theory]
    [InlineData(false, 2, 100, 20, 10)]
    [InlineData(false, -2, 20, 50, 300)]
    [InlineData(false, 1, 0, 0, 50)]
    [InlineData(false, 2, 100, 0, 0)]
    [InlineData(true, 0.001f, 40, 0, 160)]
    [InlineData(true, -0.01f, 0, 0, 20)]
    [InlineData(true, 1e-5f, 500, 100, 4000)]
    public void The_designed_PID_does_not_overshoot_and_survives_a_wrong_model(bool integrating, float gain, float tau1, float tau2, float delay)
    {
        var settings = new SmithSettings { Integrating = integrating, Gain = gain, Tau1Seconds = tau1, Tau2Seconds = tau2, DelaySeconds = delay };
        double seconds = 60 * (tau1 + tau2 + delay);

        Assert.InRange(new LawRig(new SmithLaw(settings), Plant(integrating, gain, tau1, tau2, delay), 1).Run(1, seconds).Values.Max(), 0.99, 1.01);
        foreach (var (gainError, delayError) in new[] { (1.2, 1.2), (1.2, 0.8), (0.8, 1.2) })
        {
            var rig = new LawRig(new SmithLaw(settings), Plant(integrating, gain * gainError, tau1, tau2, delay * delayError), 1);
            Assert.All(rig.Run(1, seconds, load: 2).Values.TakeLast(200), value => Assert.Equal(1, value, 0.005));
        }
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0, 1)]
    [InlineData(1e-3f, 3)]
    public void A_month_under_a_large_load_leaves_no_drift(float leak, float period)
    {
        var law = new SmithLaw(new() { PeriodSeconds = period, Integrating = true, Gain = 5.2e-4f, Tau1Seconds = 120, DelaySeconds = 480, LeakPerSecond = leak });
        var plant = new CrystalPlant();
        plant.Parameters.Set("noise", 0.01);

        Assert.Equal(1, new LawRig(law, plant, period).Run(1, 30 * 86400, load: -30).Values.TakeLast(100_000).Average(), 5e-4);
    }

    [Fact]
    public void A_new_PID_keeps_the_prediction_and_a_new_model_starts_afresh()
    {
        SmithLaw Law(float delay, float kp) =>
            new(new() { Gain = 2, Tau1Seconds = 120, Tau2Seconds = 15, DelaySeconds = delay, ProportionalGain = kp, IntegralSeconds = 120 });
        var rig = new LawRig(Law(10, 1), new GenericPlant(), 1).Run(10, 40);
        float before = rig.Output;

        Assert.True(rig.Replace(Law(10, 2)));
        Assert.Equal(before, rig.Run(10, 1).Output, 1e-4f);
        Assert.False(rig.Replace(Law(15, 2)));
        Assert.Equal(10, rig.Run(10, 3000).Values[^1], 1e-3);
    }

    [Fact]
    public void Bad_settings_are_named_and_refused()
    {
        Assert.Equal(SmithProblem.NoGain, new SmithSettings { Gain = 0 }.Check());
        Assert.Equal(SmithProblem.ModelTimes, new SmithSettings { Tau2Seconds = -1 }.Check());
        Assert.Equal(SmithProblem.Tuning, new SmithSettings { ProportionalGain = 1, IntegralSeconds = -1 }.Check());
        Assert.Equal(SmithProblem.LeakTooFast, new SmithSettings { Integrating = true, CompensatorSeconds = 60, LeakPerSecond = 0.02f }.Check());
        Assert.Throws<ArgumentException>(() => new SmithLaw(new() { ProportionalGain = -1 }));
    }

    [Theory]
    [InlineData(1, 65.567, 31.881, 7.688)]
    [InlineData(TwoPointFit.Converge, 64.288, 31.950, 7.728)]
    public void The_two_point_fit_gives_the_growers_coefficients(int steps, double a, double b, double delay)
    {
        TwoPointFit fit = TwoPointFit.Through(0.1624, 0.1832, 0.001, 31.2984, steps);

        Assert.Equal(a, fit.A, 5e-4);
        Assert.Equal(b, fit.B, 5e-4);
        Assert.Equal(0.000311, fit.C, 5e-7);
        Assert.Equal(delay, fit.Delay, 5e-4);
    }

    [Fact]
    public void The_two_point_design_is_within_half_a_percent_of_the_printed_PID()
    {
        TwoPointFit fit = TwoPointFit.Through(0.1624, 0.1832, 0.001, 31.2984, 1);

        Assert.Equal(1, fit.ProportionalGain / 2.0746, 0.005);
        Assert.Equal(1, fit.IntegralGain / 0.0000203, 0.005);
        Assert.Equal(1, fit.DerivativeGain / 4.2785, 0.005);
    }

    [Theory]
    [InlineData(1, 1, 2, 1)]
    [InlineData(1, 0, 0.1, 1)]
    [InlineData(1, 5, 0.1, 1)]
    public void Points_that_no_such_model_passes_through_give_no_fit(double omegaC, double gainC, double omegaB, double gainB) =>
        Assert.Null(TwoPointFit.Through(omegaC, gainC, omegaB, gainB, TwoPointFit.Converge));

    private static GenericPlant Plant(bool integrating, double gain, double tau1, double tau2, double delay)
    {
        var plant = new GenericPlant("", gain, tau1, tau2, delay, 0, 50);
        plant.Parameters.Set("integrating", integrating ? 1 : 0);
        return plant;
    }
}
