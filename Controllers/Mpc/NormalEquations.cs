using System;

namespace Dwell.Controllers.Mpc;

/// <summary>
/// Least squares for four corrections θ that minimise Σ (misfit + θ·φ)². Solving is split into stages, so that no
/// sample pays for all of it.
/// </summary>
internal sealed class NormalEquations
{
    public const int Stages = 4;

    /// <summary>Σ φ0², the size of the excitation. Good from the first stage on.</summary>
    public double Excitation;

    /// <summary>Σ misfit² before the corrections. Good from the first stage on.</summary>
    public double MisfitBefore;

    // The larger the misfit, the less the linearisation holds, and the more each correction is held back (Levenberg).
    private const double Damping = 0.01;

    // The upper triangle of Σ v v' with v = (φ, misfit), row by row: row r starts at r (11 - r) / 2.
    private readonly double[] _sums = new double[15];

    /// <summary>What is left of the misfit after the corrections. Good after the last stage.</summary>
    public double MisfitAfter => _sums[14];

    public void Clear() => Array.Clear(_sums, 0, 15);

    // Written out, because on nanoCLR a loop would cost more than the arithmetic.
    public void Add(double a, double b, double c, double d, double misfit)
    {
        double[] sums = _sums;
        sums[0] += a * a;
        sums[1] += a * b;
        sums[2] += a * c;
        sums[3] += a * d;
        sums[4] += a * misfit;
        sums[5] += b * b;
        sums[6] += b * c;
        sums[7] += b * d;
        sums[8] += b * misfit;
        sums[9] += c * c;
        sums[10] += c * d;
        sums[11] += c * misfit;
        sums[12] += d * d;
        sums[13] += d * misfit;
        sums[14] += misfit * misfit;
    }

    /// <summary>One stage of Gaussian elimination; run them in order from 0.</summary>
    /// <param name="stage">The correction to eliminate.</param>
    /// <param name="ridge">Pulls it toward 0, as a share of the excitation.</param>
    public void Eliminate(int stage, double ridge)
    {
        double[] sums = _sums;
        if (stage == 0)
        {
            Excitation = sums[0];
            MisfitBefore = sums[14];
        }

        int diagonal = stage * (11 - stage) / 2;
        int end = diagonal + 5 - stage;
        double pivot = sums[diagonal];
        pivot = sums[diagonal] = (pivot > 0 ? pivot : 0) + ridge * Excitation + Damping * MisfitBefore + 1e-100;
        int below = end;
        for (int i = diagonal + 1; i < end; i++)
        {
            double factor = sums[i] / pivot;
            for (int j = i; j < end; j++)
            {
                sums[below++] -= factor * sums[j];
            }
        }
    }

    /// <summary>Back-substitution after the last stage.</summary>
    public void Solve(out double a, out double b, out double c, out double d)
    {
        double[] sums = _sums;
        d = -sums[13] / sums[12];
        c = -(sums[11] + sums[10] * d) / sums[9];
        b = -(sums[8] + sums[7] * d + sums[6] * c) / sums[5];
        a = -(sums[4] + sums[3] * d + sums[2] * c + sums[1] * b) / sums[0];
    }
}
