namespace Dwell.Controllers.Numerics;

/// <summary>
/// Elementary functions from the four basic operations, so that desktop and board agree to the bit.
/// System.Math cannot serve: boards narrow it to float, and its libraries differ. Arguments must be finite.
/// Results are good to about 1e-14; nothing allocates.
/// </summary>
public static class Elementary
{
    public const double Pi = 3.14159265358979323846;
    public const double Ln2 = 0.69314718055994530942;
    public const double Ln10 = 2.30258509299404568402;

    public static double Abs(double x) => x < 0 ? -x : x;

    /// <summary>The nearest integer, halves away from zero. |x| must be below 2^31.</summary>
    public static int Round(double x) => (int)(x < 0 ? x - 0.5 : x + 0.5);

    public static double Clamp(double value, double low, double high) => value < low ? low : value > high ? high : value;

    /// <summary>e^x; 0 below -700, and e^700 above 700.</summary>
    public static double Exp(double x)
    {
        if (x < -700)
        {
            return 0;
        }

        if (x > 700)
        {
            x = 700;
        }

        // e^x = 2^n e^r with |r| <= ln 2 / 2, and e^r by its [5/5] Padé approximant.
        int n = (int)(x < 0 ? x / Ln2 - 0.5 : x / Ln2 + 0.5);
        double r = x - n * Ln2;
        double square = r * r;
        double even = 30240 + square * (3360 + square * 30);
        double odd = r * (15120 + square * (420 + square));
        double result = (even + odd) / (even - odd);

        double factor = n < 0 ? 0.5 : 2;
        for (int bits = n < 0 ? -n : n; bits != 0; bits >>= 1)
        {
            if ((bits & 1) != 0)
            {
                result *= factor;
            }

            factor *= factor;
        }

        return result;
    }

    /// <summary>1 - e^-x, with all its digits for small x: the share of a gap that a lag closes in x time constants.</summary>
    public static double Approach(double x) =>
        x > 1e-3 || x < -1e-3 ? 1 - Exp(-x) : x * (1 - x * (0.5 - x * (1.0 / 6 - x / 24)));

    /// <summary>The natural logarithm; -745, about that of the smallest double, for x at or below 0.</summary>
    public static double Log(double x)
    {
        if (x <= 0)
        {
            return -745;
        }

        int n = 0;
        for (; x > 256 && n < 1024; n += 8)
        {
            x *= 1.0 / 256;
        }

        for (; x < 1.0 / 256; n -= 8)
        {
            x *= 256;
        }

        for (; x > 1.4142135623730951 && n < 1024; n++)
        {
            x *= 0.5;
        }

        for (; x < 0.7071067811865475; n--)
        {
            x *= 2;
        }

        // ln x = 2 artanh z
        double z = (x - 1) / (x + 1);
        double s = z * z;
        double tail = 1.0 / 9 + s * (1.0 / 11 + s * (1.0 / 13 + s * (1.0 / 15 + s * (1.0 / 17))));
        return n * Ln2 + 2 * z * (1 + s * (1.0 / 3 + s * (1.0 / 5 + s * (1.0 / 7 + s * tail))));
    }

    /// <summary>x^y for x above 0, and 0 otherwise.</summary>
    public static double Pow(double x, double y) => x <= 0 ? 0 : Exp(y * Log(x));

    /// <summary>The square root; 0 for x at or below 0.</summary>
    public static double Sqrt(double x)
    {
        if (x <= 0)
        {
            return 0;
        }

        double scale = 1;
        for (; x > 4096 && scale < 1e160; x *= 1.0 / 4096)
        {
            scale *= 64;
        }

        for (; x < 1.0 / 4096; x *= 4096)
        {
            scale *= 1.0 / 64;
        }

        for (; x > 2 && scale < 1e160; x *= 0.25)
        {
            scale *= 2;
        }

        for (; x < 0.5; x *= 4)
        {
            scale *= 0.5;
        }

        double root = (1 + 3 * x) / (3 + x);
        root = 0.5 * (root + x / root);
        root = 0.5 * (root + x / root);
        return scale * 0.5 * (root + x / root);
    }

    /// <summary>The sine, for |x| below 1e9.</summary>
    public static double Sin(double x)
    {
        int halfTurns = Round(x / Pi);
        x -= halfTurns * Pi;
        double square = x * x;
        double sum = 1;
        for (int k = 20; k > 0; k -= 2)
        {
            sum = 1 - square * sum / (k * (k + 1));
        }

        return (halfTurns & 1) == 0 ? x * sum : -x * sum;
    }

    /// <summary>The cosine, for |x| below 1e9.</summary>
    public static double Cos(double x) => Sin(x + Pi / 2);
}
