namespace Dwell.Controllers.Ph;

/// <summary>
/// Least squares with covariance resetting, eqs 23-24 of Kim et al. The update is that of
/// <see cref="Numerics.RecursiveLeastSquares"/> written out for four parameters: this law needs one every sample, and
/// under an interpreter the loops and arrays cost more than the arithmetic.
/// </summary>
public sealed class BilinearFit : BilinearModel
{
    private readonly float _covariance, _resetError;
    private float _d0, _d1, _d2, _d3, _u01, _u02, _u03, _u12, _u13, _u23;

    /// <param name="covariance">The covariance at the start and after a reset, times the identity.</param>
    /// <param name="resetError">The prediction error that causes a reset.</param>
    public BilinearFit(float covariance, float resetError)
    {
        _covariance = _d0 = _d1 = _d2 = _d3 = covariance;
        _resetError = resetError;
    }

    /// <summary>Takes one sample of φ = (y, u, (f + u) y, f), and of what θ'φ should have predicted.</summary>
    public void Update(float y, float u, float product, float f, float measured)
    {
        float error = measured - G0 * y - B1 * u - D1 * product - D2 * f;
        if (error > _resetError || -error > _resetError)
        {
            // Before the update, so that the sample that showed the change is the first to count.
            _d0 = _d1 = _d2 = _d3 = _covariance;
            _u01 = _u02 = _u03 = _u12 = _u13 = _u23 = 0;
        }

        // φ becomes U'φ, from the last entry back; then k = D U'φ, which the columns of U turn into the gain.
        f += _u03 * y + _u13 * u + _u23 * product;
        product += _u02 * y + _u12 * u;
        u += _u01 * y;
        float k0 = _d0 * y, k1 = _d1 * u, k2 = _d2 * product, k3 = _d3 * f;
        float before = 1 + y * k0;
        _d0 /= before;

        float spread = before + u * k1;
        _d1 *= before / spread;
        float old = _u01;
        _u01 = old - k0 * u / before;
        k0 += old * k1;

        product /= before = spread;
        _d2 *= before / (spread *= 1 + product * k2);
        _u02 = (old = _u02) - k0 * product;
        k0 += old * k2;
        _u12 = (old = _u12) - k1 * product;
        k1 += old * k2;

        f /= before = spread;
        _d3 *= before / (spread *= 1 + f * k3);
        error /= spread;
        _u03 = (old = _u03) - k0 * f;
        G0 += (k0 + old * k3) * error;
        _u13 = (old = _u13) - k1 * f;
        B1 += (k1 + old * k3) * error;
        _u23 = (old = _u23) - k2 * f;
        D1 += (k2 + old * k3) * error;
        D2 += k3 * error;
    }
}
