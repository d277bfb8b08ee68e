namespace Dwell.Controllers.Apc;

/// <summary>
/// Generalised predictive control, eqs 15-21, solved ahead of time. The first move is Δu = Σ k(j) (yd(j) - y0(j)),
/// with k the first row of (G'G + λI)⁻¹ G'. The free response y0 is linear in the signals, so the law comes to
/// <code>
/// u = Target (r + yd2) - Gap (r - yd1) + Rise (yd2's rise in a virtual period)
///     - Reading0 y - Reading1 ỹ(-Tv) - Reading2 ỹ(-2Tv) + Held ũ(-Tv) - Constant
/// </code>
/// and these gains change only when the model does. The work comes in two halves, to spread over two samples.
/// </summary>
public sealed class PredictiveGains(ApcSettings settings, float gapDecayPerStep)
{
    /// <summary>The share of r - yd1 that is left after a virtual period.</summary>
    public readonly float GapDecay = gapDecayPerStep;

    public float Target, Gap, Rise, Reading0, Reading1, Reading2, Held, Constant;

    // Two zeros, then the step response g(1) to g(N2).
    private readonly float[] _response = new float[settings.LastStep + 2];
    private readonly int _firstStep = settings.FirstStep;
    private readonly int _moves = settings.Moves;
    private readonly float _moveWeight = settings.MoveWeight;

    // The first row of (G'G + λI)⁻¹.
    private float _row0, _row1, _row2;

    /// <summary>The first half: the step response and the inverse.</summary>
    public void Prepare(ApcModel model)
    {
        float[] response = _response;
        double a1 = model.A1, a2 = model.A2, a3 = model.A3, drive = model.B1, settledDrive = drive + model.B2;
        double g0 = 0, g1 = 0, g2 = 0;
        double m00 = _moveWeight, m11 = m00, m22 = m00, m01 = 0, m02 = 0, m12 = 0;
        for (int at = 2, firstCosted = _firstStep + 1; at < response.Length; at++)
        {
            // Row j of G is g(j), g(j-1), g(j-2).
            double next = drive + a1 * g0 + a2 * g1 + a3 * g2;
            g2 = g1;
            g1 = g0;
            g0 = next;
            drive = settledDrive;
            response[at] = (float)next;
            if (at >= firstCosted)
            {
                m00 += g0 * g0;
                m01 += g0 * g1;
                m02 += g0 * g2;
                m11 += g1 * g1;
                m12 += g1 * g2;
                m22 += g2 * g2;
            }
        }

        // A move that is not planned is cut loose from the others.
        if (_moves < 3)
        {
            m02 = m12 = 0;
            m01 = _moves < 2 ? 0 : m01;
        }

        double c0 = m11 * m22 - m12 * m12, c1 = m02 * m12 - m01 * m22, c2 = m01 * m12 - m02 * m11;
        double determinant = m00 * c0 + m01 * c1 + m02 * c2;
        double scale = determinant > 0 ? 1 / determinant : 0;
        _row0 = (float)(c0 * scale);
        _row1 = (float)(c1 * scale);
        _row2 = (float)(c2 * scale);
    }

    /// <summary>The second half, for the same model: the gains.</summary>
    /// <returns>False, with the gains unchanged, if they would not raise the output for a higher target.</returns>
    public bool Finish(ApcModel model)
    {
        // Backwards, p(j) = k(j) + Σ a(i) p(j+i) is the weight in Σ k y0 of whatever enters the model at step j.
        float[] response = _response;
        float a1 = model.A1, a2 = model.A2, a3 = model.A3, row0 = _row0, row1 = _row1, row2 = _row2, decay = GapDecay;
        float p1 = 0, p2 = 0, p3 = 0, sumP = 0, sumK = 0, gap = 0, rise = 0;
        for (int j = response.Length - 2, first = _firstStep; j > 0; j--)
        {
            float k = j < first ? 0 : row0 * response[j + 1] + row1 * response[j] + row2 * response[j - 1];
            float p = k + a1 * p1 + a2 * p2 + a3 * p3;
            p3 = p2;
            p2 = p1;
            p1 = p;
            sumP += p;
            sumK += k;
            rise += sumK;
            gap = (gap + k) * decay;
        }

        if (sumK <= 1e-9f)
        {
            return false;
        }

        Target = sumK;
        Gap = gap;
        Rise = rise;
        Reading0 = a1 * p1 + a2 * p2 + a3 * p3;
        Reading1 = a2 * p1 + a3 * p2;
        Reading2 = a3 * p1;
        Held = 1 - sumP * (model.B1 + model.B2);
        Constant = sumP * model.Bias;
        return true;
    }
}
