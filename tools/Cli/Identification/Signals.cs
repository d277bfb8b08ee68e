using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dwell.Cli.Identification;

/// <summary>Arithmetic on sampled signals. A polynomial is its coefficients in rising powers of the backward shift, the first being 1.</summary>
internal static class Signals
{
    /// <summary>A decaying state below this is set to zero, because subnormal numbers are very slow.</summary>
    public const double Negligible = 1e-100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int i = 0;
        Vector<double> sums = Vector<double>.Zero;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double Squares(double[] signal) => Dot(signal, signal);

    /// <summary>a + factor b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Plus(this double[] a, double[] b, double factor = 1)
    {
        double[] sum = new double[a.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = a[i] + factor * b[i];
        }

        return sum;
    }

    public static double[] Minus(this double[] a, double[] b) => a.Plus(b, -1);

    public static double[] Minus(this double[] a, double level) => Array.ConvertAll(a, value => value - level);

    public static double[] Times(this double[] a, double factor) => new double[a.Length].Plus(a, factor);

    public static double[] Constant(int count, double value)
    {
        double[] signal = new double[count];
        Array.Fill(signal, value);
        return signal;
    }

    /// <summary>The signal so many samples later, starting with zeros.</summary>
    public static double[] Delayed(this double[] signal, int samples)
    {
        double[] delayed = new double[signal.Length];
        if (samples < signal.Length)
        {
            Array.Copy(signal, 0, delayed, samples, signal.Length - samples);
        }

        return delayed;
    }

    /// <summary>The samples that are not marked are set to zero, which takes them out of a sum of squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Only(this double[] signal, bool[] marked)
    {
        double[] kept = new double[signal.Length];
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = marked[i] ? signal[i] : 0;
        }

        return kept;
    }

    /// <summary>The signal through numerator / denominator, from rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Filtered(this double[] signal, double[] numerator, double[] denominator)
    {
        double[] output = new double[signal.Length];
        for (int k = 0; k < output.Length; k++)
        {
            double sum = 0;
            for (int i = Math.Min(k, numerator.Length - 1); i >= 0; i--)
            {
                sum += numerator[i] * signal[k - i];
            }

            for (int i = Math.Min(k, denominator.Length - 1); i > 0; i--)
            {
                sum -= denominator[i] * output[k - i];
            }

            output[k] = Math.Abs(sum) < Negligible ? 0 : sum;
        }

        return output;
    }

    public static double[] Changes(this double[] signal) => signal.Minus(signal[0]).Filtered([1, -1], [1]);

    /// <summary>The correlation of a(k) with b(k - lag), for signals whose mean is zero.</summary>
    public static double Correlation(double[] a, double[] b, int lag)
    {
        double scale = Math.Sqrt(Squares(a) * Squares(b));
        return scale > 0 ? Dot(a.AsSpan(lag), b) / scale : 0;
    }

    /// <summary>The marked samples less their mean, and zero elsewhere.</summary>
    public static double[] Centred(this double[] signal, bool[] marked) =>
        signal.Minus(signal.Only(marked).Sum() / Math.Max(1, marked.AsSpan().Count(true))).Only(marked);

    /// <summary>Whether every root lies inside the unit circle, by the Schur-Cohn recursion.</summary>
    public static bool IsStable(double[] polynomial)
    {
        for (double[] p = polynomial; p.Length > 1;)
        {
            double reflection = p[^1] / p[0];
            if (!(Math.Abs(reflection) < 1))
            {
                return false;
            }

            p = p.Plus([.. Enumerable.Reverse(p)], -reflection)[..^1];
        }

        return true;
    }
}
