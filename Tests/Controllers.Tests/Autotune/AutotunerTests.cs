using Dwell.Controllers.Autotune;
using Dwell.Plants;
using Dwell.Plants.Linear;

namespace Dwell.Controllers.Tests.Autotune;

public class AutotunerTests
{
    [Theory]
    [InlineData(2, 120, 15, 10, 50)]
    [InlineData(-0.3, 50, 0, 5, 50)]
    [InlineData(0.002, 900, 200, 40, 30)]
    [InlineData(40, 8, 0, 300, 50)]
    [InlineData(5, 2000, 60, 20, 0)]
    [InlineData(-1, 300, 30, 12, 100)]
    public void Finds_direction_gain_lags_and_delay_through_noise(double gain, double tau1, double tau2, double delay, double output)
    {
        var run = new Experiment(Noisy(new GenericPlant("", gain, tau1, tau2, delay, 20, output), 0.005 * Math.Abs(gain)));

        ProcessModel model = run.Finish();

        Assert.False(model.Integrating);
        Assert.Equal(1, model.Gain / gain, 0.08);
        Assert.Equal(1, model.Tau1Seconds / tau1, 0.08);
        Assert.Equal(tau2, model.Tau2Seconds, 1 + 0.08 * tau2);
        Assert.Equal(delay, model.DelaySeconds, 1 + 0.03 * delay);
        Assert.Equal(1, model.Noise / (0.005 * Math.Abs(gain)), 0.4);
    }

    [Fact]
    public void Recognises_an_integrator()
    {
        ProcessModel model = new Experiment(Noisy(new CrystalPlant(), 0.02), new() { PeriodSeconds = 3 }).Finish();

        Assert.True(model.Integrating);
        Assert.Equal(1, model.Gain / (0.031304 / 60), 0.02);
        Assert.Equal(120, model.Tau1Seconds, 6.0);
        Assert.Equal(480, model.DelaySeconds, 6.0);
    }

    [Fact]
    public void Tunes_a_plant_that_is_faster_than_the_period()
    {
        ProcessModel model = new Experiment(Noisy(new GenericPlant("", 2, 0, 0, 0, 20, 50), 0.05)).Finish();

        Assert.Equal(2, model.Gain, 0.05);
        Assert.InRange(model.Tau1Seconds + model.Tau2Seconds + model.DelaySeconds, 0, 1);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    [InlineData(200)]
    public void An_inverse_response_is_not_taken_for_the_direction(double seconds)
    {
        var plant = new GenericPlant("", 1, seconds, seconds, 0, 0, 50);
        plant.Parameters.Set("tau3", seconds);
        plant.Parameters.Set("lead", -seconds);

        Assert.InRange(new Experiment(plant).Finish().Gain, 0.8, 1.25);
    }

    [Fact]
    public void A_known_direction_spares_the_wait_for_a_long_second_lag()
    {
        Autotuner Run(int direction) => new Experiment(new GenericPlant("", 2, 4000, 3000, 5, 0, 50), new() { Direction = direction }).Run();

        (Autotuner known, Autotuner unknown) = (Run(1), Run(0));

        Assert.InRange(known.Samples, 1, unknown.Samples / 3);
        Assert.Equal(1, known.Model.Magnitude(0.1) / (2 / (400.0 * 300)), 0.03);
    }

    [Fact]
    public void A_start_in_mid_transient_does_not_bend_the_model()
    {
        ProcessModel model = new Experiment(Noisy(new GenericPlant("", 2, 120, 15, 10, 100, 40), 0.05), output: 60).Finish();

        Assert.Equal(2, model.Gain, 0.15);
        Assert.Equal(10, model.DelaySeconds, 1.0);
    }

    [Fact]
    public void A_rate_limit_on_the_output_is_not_taken_for_delay()
    {
        var run = new Experiment(new GenericPlant("", 2, 400, 0, 30, 100, 40), new() { OutputRate = 0.5f });

        Assert.Equal(30, run.Finish().DelaySeconds, 3.0);
    }

    [Fact]
    public void Random_plants_stay_within_tight_limits_and_nearly_all_are_found()
    {
        var random = new Random(1);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        int found = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            double gain = Between(0.1, 10) * (seed % 2 == 0 ? 1 : -1);
            double tau1 = Between(5, 2000), tau2 = tau1 * Between(0.01, 0.5), delay = Between(1, 100);
            float room = (float)(Math.Abs(gain) * Between(8, 100));
            Plant plant = Noisy(new GenericPlant("", gain, tau1, tau2, delay, 100, seed % 4 == 0 ? 0 : 30), Math.Abs(gain) * Between(0.001, 0.05));
            plant.Parameters.Set("seed", seed);
            plant.Parameters.Set("resolution", seed % 3 == 0 ? Math.Abs(gain) * 0.05 : 0);
            var run = new Experiment(plant, new() { ReadingMin = 100 - room, ReadingMax = 100 + room, OutputMax = 40, StepPercent = 50 });

            Autotuner tuner = run.Run();

            Assert.InRange(run.Values.Min(), 100 - room, 100 + room);
            Assert.InRange(run.Values.Max(), 100 - room, 100 + room);
            Assert.InRange(run.Outputs.Min(), 0, 40);
            Assert.InRange(run.Outputs.Max(), 0, 40);
            if (tuner.Phase == AutotunePhase.Done)
            {
                found++;
                double frequency = 0.4 / (delay + tau2 / 4);
                double magnitude = gain / double.Hypot(1, frequency * tau1) / double.Hypot(1, frequency * tau2);
                Assert.Equal(1, Math.Sign(tuner.Model.Gain) * tuner.Model.Magnitude(frequency) / magnitude, 0.15);
            }
        }

        Assert.InRange(found, 97, 100);
    }

    [Fact]
    public void From_cold_a_vessel_that_cannot_cool_stays_below_its_setpoint()
    {
        var kettle = new GenericPlant("", 0.001, 30, 0, 20, 20, 0);
        kettle.Parameters.Set("integrating", 1);
        kettle.Parameters.Set("resolution", 0.0625);
        var run = new Experiment(kettle, new() { Setpoint = 37 });

        Assert.Equal(0.001, run.Finish().Gain, 0.00005);
        Assert.InRange(run.Values.Max(), 20, 37);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Flat_or_noise_only_readings_end_early_as_no_response(double noise)
    {
        Autotuner tuner = new Experiment(Noisy(new GenericPlant("", 0, 100, 0, 0, 20, 50), noise)).Run();

        Assert.Equal(AutotuneFailure.NoResponse, tuner.Failure);
        Assert.InRange(tuner.Samples, 1, 86400 / 4);
    }

    [Fact]
    public void A_reading_that_wanders_or_swings_by_itself_never_gives_a_model()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var noise = new NoiseSource(seed);
            double walk = 0;
            var tuner = new Autotuner(new() { TimeoutSeconds = 10_000 }, 50);
            for (float output = 50; tuner.Phase < AutotunePhase.Done;)
            {
                walk += 0.1 * noise.Gaussian();
                output = Step(tuner, (float)(seed % 2 == 0 ? walk : Math.Sin(tuner.Samples / Math.Pow(1.15, seed))), output);
            }

            Assert.Equal(AutotunePhase.Failed, tuner.Phase);
            Assert.InRange(tuner.Samples, 1, 10_000);
        }
    }

    [Fact]
    public void A_response_against_the_required_direction_is_refused()
    {
        Autotuner tuner = new Experiment(new GenericPlant("", -2, 120, 15, 10, 100, 40), new() { Direction = 1 }).Run();

        Assert.Equal(AutotuneFailure.Reversed, tuner.Failure);
    }

    [Fact]
    public void A_plant_too_slow_for_the_time_allowed_times_out_with_the_output_restored()
    {
        var run = new Experiment(new GenericPlant("", 2, 9000, 3000, 20, 100, 40), new() { TimeoutSeconds = 3600 });

        Autotuner tuner = run.Run();

        Assert.Equal(AutotuneFailure.Timeout, tuner.Failure);
        Assert.InRange(tuner.Samples, 1, 3600);
        Assert.Equal(40, run.Outputs[^1]);
    }

    [Fact]
    public void A_drift_toward_a_limit_stops_it_before_the_limit()
    {
        var run = new Experiment(new GenericPlant("", 2, 600, 15, 10, 100, 40), new() { ReadingMax = 110 }, output: 70);

        Assert.Equal(AutotuneFailure.NearLimit, run.Run().Failure);
        Assert.InRange(run.Values.Max(), 100, 110);
    }

    [Fact]
    public void Progress_never_falls_and_steps_allocate_nothing()
    {
        var plant = new EffusionPlant();
        plant.Start(2);
        var tuner = new Autotuner(new() { PeriodSeconds = 2 }, 50);
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool rising = true;
        for (float output = 50; tuner.Phase < AutotunePhase.Done;)
        {
            int progress = tuner.Progress;
            plant.Advance(output);
            output = Step(tuner, plant.Read(0), output);
            rising &= tuner.Progress >= progress;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(rising);
        Assert.Equal(100, tuner.Progress);
    }

    [Fact]
    public void Settings_that_leave_no_room_are_refused()
    {
        Assert.Equal(AutotuneProblem.OutputRange, new AutotuneSettings { OutputMax = 0 }.Check());
        Assert.Equal(AutotuneProblem.ReadingRange, new AutotuneSettings { ReadingMin = 5, ReadingMax = 5 }.Check());
        Assert.Equal(AutotuneProblem.Timeout, new AutotuneSettings { PeriodSeconds = 60, TimeoutSeconds = 3600 }.Check());
        Assert.Throws<ArgumentException>(() => new Autotuner(new() { PeriodSeconds = 0 }, 0));
    }

    private static float Step(Autotuner tuner, float reading, float applied)
    {
        float output = tuner.Step(reading, applied);
        while (tuner.Phase == AutotunePhase.Fitting && tuner.Fit())
        {
        }

        tuner.Judge();
        return output;
    }

    private static Plant Noisy(Plant plant, double noise)
    {
        plant.Parameters.Set("noise", noise);
        return plant;
    }

    private sealed class Experiment(Plant plant, AutotuneSettings? settings = null, float? output = null)
    {
        public List<double> Values { get; } = [];

        public List<float> Outputs { get; } = [];

        public Autotuner Run()
        {
            settings ??= new();
            plant.Start(settings.PeriodSeconds);
            float applied = output ?? (float)plant.RestOutput;
            float move = settings.OutputRate > 0 ? settings.OutputRate * settings.PeriodSeconds : 100;
            var tuner = new Autotuner(settings, applied);
            while (tuner.Phase < AutotunePhase.Done)
            {
                plant.Advance(applied);
                applied = Math.Clamp(Step(tuner, plant.Read(0), applied), applied - move, applied + move);
                Values.Add(plant.Value);
                Outputs.Add(applied);
            }

            return tuner;
        }

        public ProcessModel Finish()
        {
            Autotuner tuner = Run();
            Assert.Equal(AutotuneFailure.None, tuner.Failure);
            return tuner.Model;
        }
    }
}
