using Dwell.Controllers.Numerics;
using Dwell.Controllers.Ph;

namespace Dwell.Controllers.Tests.Adaptive;

public class PhPartsTests
{
    [Fact]
    public void Concentration_is_good_to_ten_parts_in_a_million_over_the_whole_scale() =>
        Assert.All(Enumerable.Range(-10, 161), tenths => Assert.Equal(1, PhScale.Ions(7 - tenths / 10.0) / Math.Pow(10, -tenths / 10.0), 1e-5));

    [Theory]
    [InlineData(3, 0.001)]
    [InlineData(4.5, 0.035)]
    [InlineData(7, 0.043)]
    [InlineData(11, 0.043)]
    public void The_transform_is_the_acid_in_excess_of_neutral(float ph, double reagent)
    {
        // The charge balance, solved for the total acid.
        const double Ka = 1.8e-5;
        double h = Math.Pow(10, -ph), acid = (reagent + h - 1e-14 / h) * (Ka + h) / Ka;

        Assert.Equal(acid - reagent * (1 + 1e-7 / Ka), new PhTransform(new GmvSettings(), 1).Excess(ph, reagent), 1e-6);
    }

    [Fact]
    public void The_written_out_fit_follows_the_general_one_through_covariance_resets()
    {
        var random = new Random(1);
        var fit = new BilinearFit(100, 0.5, 100);
        var general = new RecursiveLeastSquares(4, 100);
        float[] x = general.Regressor;
        int resets = 0;

        for (int k = 0; k < 200; k++)
        {
            (x[0], x[1], x[3]) = (random.NextSingle(), random.NextSingle(), random.NextSingle());
            x[2] = (x[3] + x[1]) * x[0];
            float measured = (k < 100 ? 1 : 4) * x[0] - 2 * x[1] + 0.5f * x[2] + x[3] + 0.01f * random.NextSingle();
            if (Math.Abs(measured - general.Predict()) > 0.5)
            {
                general.ResetCovariance(100);
                resets += k >= 100 ? 1 : 0;
            }

            general.Update(measured);
            fit.Update(x[0], x[1], x[3], measured);
            Assert.Equal(general.Estimate.Select(value => (double)value), [fit.G0, fit.B1, fit.D1, fit.D2], (a, b) => Math.Abs(a - b) < 1e-3);
        }

        Assert.True(resets > 0);
        Assert.Equal(4, fit.G0, 0.02);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(24)]
    public void Noise_passes_for_a_response_in_under_one_stretch_in_a_thousand(int samples)
    {
        var noise = new Plants.NoiseSource(1);
        var evidence = new ResponseEvidence();
        int passed = 0;

        for (int stretch = 0; stretch < 20_000; stretch++)
        {
            evidence.Clear();
            while (evidence.Add(noise.Gaussian(), noise.Gaussian()) < samples)
            {
            }

            passed += evidence.Judge(0, 0, 0, ResponseVerdict.Undecided) == ResponseVerdict.Responds ? 1 : 0;
        }

        Assert.InRange(passed, 0, 20);
    }

    [Fact]
    public void A_lagging_probe_is_undone_in_one_period()
    {
        var inverse = new ProbeInverse(0.7);
        static double Reading(int k) => 9 - 5 * Math.Exp(-k / 0.7);

        Assert.Equal(0, inverse.Pole);
        Assert.All([1, 2, 3], k => Assert.Equal(9, Reading(k) + inverse.Boost * (Reading(k) - Reading(k - 1)), 1e-4));
    }
}
