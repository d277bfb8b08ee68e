using Dwell.Controllers.Numerics;
using Dwell.Plants;

namespace Dwell.Controllers.Tests;

public class RecursiveLeastSquaresTests
{
    [Fact]
    public void Follows_the_textbook_update_in_double()
    {
        const int n = 4;
        var random = new NoiseSource(3);
        var fit = new RecursiveLeastSquares(n, 1000);
        double[] theta = new double[n];
        double[,] p = new double[n, n];
        var all = Enumerable.Range(0, n).ToArray();
        Array.ForEach(all, i => p[i, i] = 1000);

        for (int k = 0; k < 500; k++)
        {
            float[] x = fit.Regressor;
            Array.ForEach(all, i => x[i] = (float)random.Gaussian());
            float y = (float)(2 * x[0] - x[1] + 0.5 * x[3] + 0.1 * random.Gaussian());

            double[] px = [.. all.Select(i => all.Sum(j => p[i, j] * x[j]))];
            double spread = 1 + all.Sum(i => x[i] * px[i]);
            double error = y - all.Sum(i => theta[i] * x[i]);
            Array.ForEach(all, i => theta[i] += px[i] * error / spread);
            Array.ForEach(all, i => Array.ForEach(all, j => p[i, j] -= px[i] * px[j] / spread));

            Assert.Equal(error, y - fit.Predict(), 1e-4);
            Assert.Equal(error, fit.Update(y), 1e-4);
        }

        Assert.All(all, i => Assert.Equal(theta[i], fit.Estimate[i], 1e-5));
        Assert.All(all, i => Assert.Equal(1, fit.Variance(i) / p[i, i], 1e-4));
    }

    [Fact]
    public void Forgetting_stops_at_the_ceiling_and_still_tracks_a_change()
    {
        var fit = new RecursiveLeastSquares(2, 10);
        fit.Regressor[0] = 1;
        for (int k = 0; k < 100_000; k++)
        {
            fit.Forget(1.01f, 10);
            fit.Update(k < 99_000 ? 3 : 5);
        }

        Assert.Equal(10, fit.Variance(1));
        Assert.Equal(5, fit.Estimate[0], 1e-3);
    }
}
