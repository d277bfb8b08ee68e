using Dwell.Drivers.Outputs;

namespace Dwell.Drivers.Tests;

public sealed class ModulatorTests : IDisposable
{
    private const double FourteenBits = 1.0 / 16384;
    private static readonly PulseTiming Ssr = new(2000, 20, 20, 0);

    private readonly Random random = new(7);
    private readonly List<int> pulses = [], gaps = [];
    private FakePin pin = new();

    // The clock wraps early in every test.
    private int now = int.MaxValue - 10_000;

    public void Dispose() => pin.Dispose();

    [Theory]
    [InlineData(0.0061f), InlineData(1.2345f), InlineData(37.003f), InlineData(50), InlineData(99.9939f)]
    public void An_SSR_resolves_14_bits_although_ticks_come_late(float percent)
    {
        var output = new TimeProportionedOutput(pin, Ssr, 1);

        Assert.Equal(percent / 100.0, Mean(output, () => percent, 20_000, late: true), FourteenBits / 2);
    }

    [Theory]
    [InlineData(100, 0.0061f), InlineData(100, 41.2345f), InlineData(1000, 99.9939f), InlineData(10000, 12.3456f), InlineData(16384, 100)]
    public void Coarse_PWM_resolves_14_bits_within_a_minute(int steps, float percent)
    {
        var output = new PwmOutput(pin = new FakePin(steps), 0, 1);

        Assert.Equal(percent / 100.0, Mean(output, () => percent, 60, late: true), FourteenBits / 2);
    }

    [Theory]
    [InlineData(10), InlineData(50), InlineData(85)]
    public void There_is_one_pulse_a_cycle(float percent)
    {
        Mean(new TimeProportionedOutput(pin, Ssr, 1), () => percent, 200);

        Assert.InRange(pulses.Count, 97, 103);
        Assert.All(pulses, pulse => Assert.Equal(20 * percent, pulse, 20.0));
    }

    [Fact]
    public void Minimum_times_hold_under_a_wild_demand_and_do_not_bias_the_mean()
    {
        var output = new TimeProportionedOutput(pin, new PulseTiming(10_000, 3000, 2000, 0), 1);
        var demands = new List<float>();

        double mean = Mean(output, () => { demands.Add(random.Next(0, 101)); return demands[^1]; }, 10_000);

        Assert.InRange(pulses.Min(), 3000, 4000);
        Assert.InRange(gaps.Min(), 2000, 3000);
        Assert.Equal(demands.Average() / 100.0, mean, 5e-4);
    }

    [Theory]
    [InlineData(0, 0), InlineData(100, 1), InlineData(float.NaN, 0), InlineData(float.PositiveInfinity, 0), InlineData(-5, 0)]
    public void The_ends_are_steady_and_nonsense_is_off(float percent, double expected) =>
        Assert.Equal(expected, Mean(new TimeProportionedOutput(pin, Ssr, 1), () => percent, 100));

    [Fact]
    public void A_tiny_demand_waits_until_half_of_the_shortest_pulse_is_owed()
    {
        var output = new TimeProportionedOutput(pin, new PulseTiming(2000, 10_000, 0, 0), 1);

        Assert.Equal(0, Mean(output, () => 1, 490));
        Assert.Equal(0.1, Mean(output, () => 1, 100), 0.001);
    }

    [Fact]
    public void A_demand_that_is_not_renewed_expires()
    {
        var output = new TimeProportionedOutput(pin, new PulseTiming(60_000, 30_000, 0, 0), 1);
        output.Set(100, now, 15_000);

        output.Tick(now + 15_000);
        Assert.Equal((true, 1), (output.Running, pin.Level));
        Assert.Equal(now + 15_000, output.DueMs);
        output.Tick(now + 15_010);
        Assert.Equal((false, 0), (output.Running, pin.Level));
    }

    [Fact]
    public void Stopping_overrides_the_minimum_on_time_but_a_restart_waits_out_the_minimum_off_time()
    {
        var output = new TimeProportionedOutput(pin, new PulseTiming(60_000, 30_000, 5000, 0), 1);
        output.Set(100, now, 60_000);
        output.Tick(now);

        output.Stop(now + 1000);
        output.Set(100, now + 1000, 60_000);
        output.Tick(now + 5990);
        Assert.Equal(0, pin.Level);
        output.Tick(now + 6000);
        Assert.Equal(1, pin.Level);
    }

    [Fact]
    public void Heat_missed_during_a_stall_is_not_made_up_in_a_burst()
    {
        var output = new TimeProportionedOutput(pin, Ssr, 1);
        output.Set(10, now, 3000);
        output.Tick(now);
        now += 600_000;

        Assert.Equal(0.1, Mean(output, () => 10, 20), 0.01);
    }

    [Theory]
    [InlineData(0, 0.2), InlineData(50, 0.55), InlineData(100, 0.9)]
    public void An_analogue_demand_has_a_live_zero_until_it_is_stopped(float percent, double duty)
    {
        var output = new PwmOutput(pin = new FakePin(1000), 0.2f, 0.9f);

        Assert.Equal(duty, Mean(output, () => percent, 10), 1e-5);
        output.Stop(now);
        Assert.Equal(0, pin.Level);
    }

    [Theory]
    [InlineData(0), InlineData(0.5f), InlineData(9.9f), InlineData(10.1f), InlineData(50), InlineData(100)]
    public void A_pump_with_a_dead_band_and_a_bent_curve_delivers_the_flow_asked_for(float percent)
    {
        static double Flow(double duty) => duty < 0.2999 ? 0 : duty < 0.65 ? 0.1 + (duty - 0.3) * 2 : 0.8 + (duty - 0.65) / 0.35 * 0.4;
        var pump = new PwmPump(pin = new FakePin(1000), new PulseTiming(2000, 100, 100, 0), new PumpCurve(0.3f, 0.1f, 0.8f, 1.2f), 1);

        Assert.Equal(percent / 100.0, Mean(pump, () => percent, 3000, effect: Flow), FourteenBits / 2);
    }

    [Theory]
    [InlineData(1), InlineData(5)]
    public void A_pump_that_slows_from_full_speed_to_pulses_owes_next_to_nothing(int fastSeconds)
    {
        var pump = new PwmPump(pin = new FakePin(1000), new PulseTiming(2000, 2000, 2000, 100), new PumpCurve(0.3f, 0.1f, 0.5f, 1), 1);
        Mean(pump, () => 100, fastSeconds);

        Assert.Equal(0.5, Mean(pump, () => 5, 100, effect: duty => duty > 0 ? 1 : 0), 0.05);
    }

    [Fact]
    public void A_pulsed_pump_makes_up_for_its_spin_up_time()
    {
        Mean(new TimeProportionedOutput(pin, new PulseTiming(5000, 200, 200, 80), 0.5f), () => 8, 5000);

        Assert.Equal(0.04, pulses.Sum(pulse => pulse - 80) / 5e6, FourteenBits);
    }

    /// <summary>Renews the demand every second, ticks in steps of 10 ms, and returns the mean of what the pin did.</summary>
    private double Mean(Modulator output, Func<float> percent, int seconds, bool late = false, Func<double, double> effect = null)
    {
        double sum = 0;
        int elapsed = 0, renewAt = 0, edgeAt = -1;
        while (elapsed < seconds * 1000)
        {
            if (elapsed >= renewAt)
            {
                output.Set(percent(), now, 3000);
                renewAt += 1000;
            }

            bool wasOn = pin.Level != 0;
            if (now - output.DueMs >= 0)
            {
                output.Tick(now);
            }

            if (wasOn != (pin.Level != 0))
            {
                if (edgeAt >= 0)
                {
                    (wasOn ? pulses : gaps).Add(elapsed - edgeAt);
                }

                edgeAt = elapsed;
            }

            int step = late && random.Next(20) == 0 ? 10 * random.Next(2, 15) : 10;
            double duty = (double)pin.Level / pin.Steps;
            sum += step * (effect?.Invoke(duty) ?? duty);
            now += step;
            elapsed += step;
        }

        return sum / elapsed;
    }
}
