using System;

namespace Dwell.Controllers.Mpc;

/// <summary>
/// Least squares for four corrections θ that minimise Σ (misfit + θ·φ)², by the normal equations. Solving is split
/// into stages, so that no sample pays for all of it.
/// </summary>
internal sealed class MoveFit
{
    public const int Stages = 4;

    private const int Width = 5;

    // The larger the misfit, the less the linearisation holds, and the more each correction is held back (Levenberg).
    private const double Damping = 0.01;

    // The upper triangle of Σ v v', with v = (φ, misfit).
    private readonly double[] _sums = new double[Width * Width];

    /// <summary>Σ φ0², the size of the excitation. Good from the first stage on.</summary>
    public double Excitation;

    /// <summary>Σ misfit² before the corrections. Good from the first stage on.</summary>
    public double MisfitBefore;

    /// <summary>What is left of it after them. Good after the last stage.</summary>
    public double MisfitAfter => _sums[24];

    public void Clear() => Array.Clear(_sums, 0, Width * Width);

    // Written out: on nanoCLR a loop would cost three times as much.
    public void Add(double a, double b, double c, double d, double misfit)
    {
        double[] sums = _sums;
        sums[0] += a * a;
        sums[1] += a * b;
        sums[2] += a * c;
        sums[3] += a * d;
        sums[4] += a * misfit;
        sums[6] += b * b;
        sums[7] += b * c;
        sums[8] += b * d;
        sums[9] += b * misfit;
        sums[12] += c * c;
        sums[13] += c * d;
        sums[14] += c * misfit;
        sums[18] += d * d;
        sums[19] += d * misfit;
        sums[24] += misfit * misfit;
    }

    /// <summary>One stage of Gaussian elimination; run them in order from 0.</summary>
    /// <param name="ridge">Pulls this stage's correction toward 0, as a share of the excitation.</param>
    public void Eliminate(int stage, double ridge)
    {
        double[] sums = _sums;
        if (stage == 0)
        {
            Excitation = sums[0];
            MisfitBefore = sums[24];
        }

        int row = stage * Width;
        double pivot = sums[row + stage];
        pivot = sums[row + stage] = (pivot > 0 ? pivot : 0) + ridge * Excitation + Damping * MisfitBefore + 1e-100;
        for (int i = stage + 1; i < Width; i++)
        {
            double factor = sums[row + i] / pivot;
            for (int j = i; j < Width; j++)
            {
                sums[i * Width + j] -= factor * sums[row + j];
            }
        }
    }

    /// <summary>Back-substitution: one correction, from those after it (0 where there is none).</summary>
    public double Correction(int index, double second, double third, double fourth)
    {
        double[] sums = _sums;
        int row = index * Width;
        return -(sums[row + 4] + sums[row + 3] * fourth + sums[row + 2] * third + sums[row + 1] * second) / sums[row + index];
    }
}
