using Dwell.Controllers.Pid;
using Dwell.Plants.Linear;

namespace Dwell.Controllers.Tests.Linear;

public class PidLawTests
{
    [Fact]
    public void The_terms_follow_the_ideal_form()
    {
        PidLaw law = Engaged(new() { Gain = 2, IntegralSeconds = 10, DerivativeSeconds = 4, DerivativeFilter = 0.25f, SetpointWeight = 0.5f });

        // 50 + 2 × 0.5 × 3, with no derivative kick.
        Assert.Equal(53, law.Demand(103), 1e-5f);

        // P: 2 (1.5 - 1). I: 2 × 3 / 10. D: -2 × 4 × 1 / (1 + 1).
        law.Observe(101, 53, 0);
        Assert.Equal(50 + 1 + 0.6f - 4, law.Demand(103), 1e-5f);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_textbook_PI_gives_its_published_IAE_in_either_direction(int sign)
    {
        // Skogestad's SIMC for e^-s / (4 s + 1).
        LawRig Rig() => new(
            new PidLaw(new() { PeriodSeconds = 0.005f, Gain = 2 * sign, IntegralSeconds = 4 }), new GenericPlant("", sign, 4, 0, 1, 0, 50), 0.005f);

        Assert.Equal(2.17, Rig().Run(1, 60).Iae(1), 0.015);
        Assert.Equal(2.00, Rig().Run(0, 60, load: 1).Iae(0), 0.015);
    }

    [Fact]
    public void The_integral_keeps_increments_that_a_float_would_drop()
    {
        PidLaw law = Engaged(new() { Gain = 1, IntegralSeconds = 100_000 });
        float output = 50;
        for (int k = 0; k <= 100_000; k++)
        {
            law.Observe(100, output, 0);
            output = law.Demand(100.0625f);
        }

        Assert.Equal(50.125f, output, 1e-4f);
    }

    [Fact]
    public void The_time_spent_at_a_limit_does_not_change_the_recovery()
    {
        double Recovery(double seconds)
        {
            var rig = new LawRig(new PidLaw(new() { Gain = 2, IntegralSeconds = 100, DerivativeSeconds = 10 }), new GenericPlant(), 1).Run(500, seconds);
            rig.Values.Clear();
            return rig.Run(100, 2000).Iae(100);
        }

        Assert.Equal(Recovery(2000), Recovery(50_000), 0.5);
    }

    [Fact]
    public void Without_an_integral_a_limit_leaves_the_bias_alone()
    {
        var rig = new LawRig(new PidLaw(new() { Gain = 2, SetpointWeight = 0.2f }), new GenericPlant(), 1).Run(500, 1000).Run(0, 2000);

        Assert.Equal(0, rig.Values[^1], 1e-3);
    }

    [Fact]
    public void Feed_forward_cancels_a_measured_load()
    {
        var rig = new LawRig(new PidLaw(new() { IntegralSeconds = 100, FeedForwardGain = 2.5f }), new GenericPlant(), 1).Run(0, 10);
        rig.Disturbance = 4;

        Assert.Equal(0, rig.Run(0, 500, load: -10).Iae(0), 1e-6);
    }

    [Theory]
    [InlineData(12, 100, 0)]
    [InlineData(-12, 0, 100)]
    public void Outside_the_band_the_output_is_on_or_off_and_the_integral_rests(float gain, float below, float above)
    {
        PidLaw law = Engaged(new() { Gain = gain, IntegralSeconds = 10, OnOffBand = 2 });
        Assert.Equal(below, law.Demand(103));
        law.Observe(106, below, 0);
        Assert.Equal(above, law.Demand(103));
        law.Observe(102, above, 0);
        Assert.Equal(50 + gain, law.Demand(103));
    }

    [Fact]
    public void An_unchanged_retune_in_a_transient_changes_nothing()
    {
        var settings = new PidSettings { IntegralSeconds = 100, DerivativeSeconds = 15, SetpointWeight = 0.5f };
        var steady = new LawRig(new PidLaw(settings), new GenericPlant(), 1).Run(10, 400);
        var retuned = new LawRig(new PidLaw(settings), new GenericPlant(), 1).Run(10, 60);

        Assert.True(retuned.Replace(new PidLaw(settings)));
        Assert.All(retuned.Run(10, 340).Values.Zip(steady.Values), pair => Assert.Equal(pair.Second, pair.First, 0.03));
    }

    [Fact]
    public void Bad_settings_are_named_and_refused()
    {
        Assert.Equal(PidProblem.PeriodOrLimits, new PidSettings { OutputMax = 0 }.Check());
        Assert.Equal(PidProblem.NegativeValue, new PidSettings { IntegralSeconds = -1 }.Check());
        Assert.Equal(PidProblem.Weight, new PidSettings { SetpointWeight = 2 }.Check());
        Assert.Equal(PidProblem.DerivativeFilter, new PidSettings { DerivativeFilter = 0 }.Check());
        Assert.Throws<ArgumentException>(() => new PidLaw(new() { PeriodSeconds = 0 }));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Cruising_gives_the_same_bits_as_observing_and_demanding(float band)
    {
        var settings = new PidSettings { Gain = 9, IntegralSeconds = 10, DerivativeSeconds = 2, OnOffBand = band };
        PidLaw plain = Engaged(settings), cruising = Engaged(settings);
        float output = plain.Demand(101);
        cruising.Demand(101);

        // The swing drives the output to both limits, and every tenth output is overridden.
        for (int k = 0; k < 500; k++)
        {
            float reading = 101 + 7 * MathF.Sin(0.05f * k), applied = k % 10 == 0 ? 30 : output;
            plain.Observe(reading, applied, 0);
            output = plain.Demand(101);
            Assert.Equal(output, cruising.Cruise(reading, applied, 101));
        }

        plain.Observe(100, 20, 0);
        cruising.Observe(100, 20, 0);
        Assert.Equal(plain.Demand(99), cruising.Demand(99));
    }

    private static PidLaw Engaged(PidSettings settings)
    {
        var law = new PidLaw(settings);
        law.Reset(100, 50, 0);
        law.Observe(100, 50, 0);
        law.Engage(100, 50);
        return law;
    }
}
