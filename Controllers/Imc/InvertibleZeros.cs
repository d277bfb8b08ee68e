using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Imc;

/// <summary>
/// The zeros of B(q) that a controller may cancel. One outside the unit circle is replaced by its mirror image, which
/// leaves an all-pass in M₊. One that is negative or poorly damped stays in M₊ whole: cancelling it would make the output ring.
/// </summary>
internal static class InvertibleZeros
{
    /// <summary>The numerator of M₋ in powers of ∇, with a gain of 1. B has at most four coefficients.</summary>
    public static double[] Of(double[] b)
    {
        // Leading zeros are only more delay. The rest is z³ + p z² + q z + r, padded with roots at 0.
        int first = 0;
        double negligible = 1e-9 * Polynomial.Largest(b);
        while (Elementary.Abs(b[first]) <= negligible)
        {
            first++;
        }

        double p = first + 1 < b.Length ? b[first + 1] / b[first] : 0;
        double q = first + 2 < b.Length ? b[first + 2] / b[first] : 0;
        double r = first + 3 < b.Length ? b[first + 3] / b[first] : 0;
        double[] result = [1];
        if (r != 0)
        {
            double root = RealRoot(p, q, r);
            result = WithReal(result, root);

            // Deflating from the end that the root dominates less keeps the other two roots' digits.
            bool large = Elementary.Abs(root * root * root) > Elementary.Abs(r);
            double product = large ? -r / root : q + root * (p + root);
            p = large ? (product - q) / root : p + root;
            q = product;
        }

        double discriminant = p * p - 4 * q;
        if (discriminant < 0)
        {
            return WithPair(result, -p / 2, q);
        }

        double larger = -(p + (p < 0 ? -1 : 1) * Elementary.Sqrt(discriminant)) / 2;
        return larger == 0 ? result : WithReal(WithReal(result, larger), q / larger);
    }

    /// <summary>(1 - z q^-1) / (1 - z) = 1 + z / (1 - z) ∇</summary>
    private static double[] WithReal(double[] numerator, double zero)
    {
        zero = zero > 1 ? 1 / zero : zero;
        return zero <= 0 || zero > 1 - 1e-9 ? numerator : Polynomial.Times(numerator, zero / (1 - zero), 0);
    }

    private static double[] WithPair(double[] numerator, double real, double radiusSquared)
    {
        if (radiusSquared > 1)
        {
            real /= radiusSquared;
            radiusSquared = 1 / radiusSquared;
        }

        // The second test asks for a decay rate of at least about a quarter of the frequency.
        double atOne = 1 - 2 * real + radiusSquared;
        bool rings = real <= 0 || 1 - radiusSquared < 0.5 * Elementary.Sqrt(radiusSquared - real * real);
        return rings || atOne < 1e-14 ? numerator : Polynomial.Times(numerator, 2 * (real - radiusSquared) / atOne, radiusSquared / atOne);
    }

    private static double RealRoot(double p, double q, double r)
    {
        double high = 1 + Elementary.Abs(p) + Elementary.Abs(q) + Elementary.Abs(r);
        double low = -high;
        for (int i = 0; i < 90; i++)
        {
            double middle = (low + high) / 2;
            if (((middle + p) * middle + q) * middle + r > 0)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return high;
    }
}
