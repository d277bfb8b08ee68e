using Dwell.Controllers.Numerics;

namespace Dwell.Plants.Linear;

/// <summary>The exponential of a small square matrix, stored row after row, by scaling and squaring.</summary>
internal static class MatrixExponential
{
    /// <summary>e^(A t) - I. Leaving out the identity keeps the digits of a slow state beside a fast one.</summary>
    public static double[] LessIdentity(double[] matrix, int size, double time)
    {
        double norm = 0;
        foreach (double element in matrix)
        {
            norm += Elementary.Abs(element);
        }

        int squarings = 0;
        for (; norm * time > 0.25; squarings++)
        {
            time *= 0.5;
        }

        // Horner's rule for the series: E = (A t / k) (I + E), from k = 12 down.
        double[] result = new double[size * size];
        for (int k = 12; k > 0; k--)
        {
            result = TimesShifted(matrix, result, size, 1, time / k);
        }

        // (I + E)² - I = E (2 I + E)
        for (; squarings > 0; squarings--)
        {
            result = TimesShifted(result, result, size, 2, 1);
        }

        return result;
    }

    /// <summary>scale × left × (shift × I + right)</summary>
    private static double[] TimesShifted(double[] left, double[] right, int size, double shift, double scale)
    {
        double[] product = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                double sum = shift * left[row * size + column];
                for (int i = 0; i < size; i++)
                {
                    sum += left[row * size + i] * right[i * size + column];
                }

                product[row * size + column] = scale * sum;
            }
        }

        return product;
    }
}
