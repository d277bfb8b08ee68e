using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Imc;

/// <summary>Short polynomials, lowest power first. For designing a law: these allocate.</summary>
internal static class Polynomial
{
    /// <summary>The coefficients without their trailing zeros, after a leading 1 if <paramref name="monic"/>.</summary>
    public static double[] From(float[] coefficients, bool monic)
    {
        int count = coefficients.Length;
        while (count > 0 && coefficients[count - 1] == 0)
        {
            count--;
        }

        int first = monic ? 1 : 0;
        double[] result = new double[first + count];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = i < first ? 1 : coefficients[i - first];
        }

        return result;
    }

    /// <summary>The value at 1.</summary>
    public static double Sum(double[] p)
    {
        double sum = 0;
        foreach (double coefficient in p)
        {
            sum += coefficient;
        }

        return sum;
    }

    /// <summary>The largest magnitude among the coefficients.</summary>
    public static double Largest(double[] p)
    {
        double largest = 0;
        foreach (double coefficient in p)
        {
            double size = Elementary.Abs(coefficient);
            largest = size > largest ? size : largest;
        }

        return largest;
    }

    /// <summary>p (1 + first x + second x²), with the factor's trailing zeros left out.</summary>
    public static double[] Times(double[] p, double first, double second)
    {
        int extra = second != 0 ? 2 : first != 0 ? 1 : 0;
        double[] product = new double[p.Length + extra];
        for (int i = 0; i < p.Length; i++)
        {
            for (int power = 0; power <= extra; power++)
            {
                product[i + power] += p[i] * (power == 0 ? 1 : power == 1 ? first : second);
            }
        }

        return product;
    }

    /// <summary>Rewrites p(q^-1) / p(1) in powers of the difference ∇ = 1 - q^-1. p(1) must not be 0.</summary>
    public static double[] InDifferences(double[] p)
    {
        double sum = Sum(p);
        double[] result = [p[p.Length - 1] / sum];
        for (int i = p.Length - 2; i >= 0; i--)
        {
            result = Times(result, -1, 0);
            result[0] += p[i] / sum;
        }

        result[0] = 1;
        return result;
    }

    /// <summary>Whether every pole of 1 / p(q^-1), with p(0) = 1, is inside the unit circle: the Schur-Cohn test.</summary>
    public static bool IsStable(double[] p)
    {
        if (Sum(p) < 1e-12)
        {
            return false;
        }

        for (int order = p.Length - 1; order > 0; order--)
        {
            double reflection = p[order];
            double margin = 1 - reflection * reflection;
            if (margin < 1e-14)
            {
                return false;
            }

            double[] lower = new double[order];
            for (int i = 0; i < order; i++)
            {
                lower[i] = (p[i] - reflection * p[order - i]) / margin;
            }

            p = lower;
        }

        return true;
    }
}
