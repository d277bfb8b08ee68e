namespace Dwell.Controllers.Ph;

/// <summary>
/// Least squares with covariance resetting, eqs 23-24 of Kim et al.: with k = P φ, θ += k e / (1 + φ'k) and
/// P -= k k' / (1 + φ'k). It is written out for four parameters, in double: this law needs an update every sample, and
/// under an interpreter the loops and factors of <see cref="Numerics.RecursiveLeastSquares"/> cost more than the digits.
/// </summary>
/// <param name="covariance">The covariance at the start and after a reset, times the identity.</param>
/// <param name="resetError">The prediction error that causes a reset.</param>
/// <param name="weakestB1">b1, which is negative, is held at or below this.</param>
public sealed class BilinearFit(double covariance, double resetError, double weakestB1) : BilinearModel
{
    private readonly double _covariance = covariance, _resetErrorSquared = resetError * resetError, _weakestB1 = weakestB1;
    private double _p00 = covariance, _p11 = covariance, _p22 = covariance, _p33 = covariance, _p01, _p02, _p03, _p12, _p13, _p23;

    /// <summary>Takes one sample of y, u and f, which make φ = (y, u, (f + u) y, f), and of what θ'φ should have predicted.</summary>
    public void Update(double y, double u, double f, double measured)
    {
        double product = (f + u) * y, error = measured - G0 * y - B1 * u - D1 * product - D2 * f;
        double p01 = _p01, p02 = _p02, p03 = _p03, p12 = _p12, p13 = _p13, p23 = _p23;
        double k0 = _p00 * y + p01 * u + p02 * product + p03 * f;
        double k1 = p01 * y + _p11 * u + p12 * product + p13 * f;
        double k2 = p02 * y + p12 * u + _p22 * product + p23 * f;
        double k3 = p03 * y + p13 * u + p23 * product + _p33 * f;
        double spread = 1 + k0 * y + k1 * u + k2 * product + k3 * f;

        // The reset comes first, so that the sample that showed the change counts. It also mends a P that rounding has made indefinite.
        if (error * error > _resetErrorSquared || spread < 0.5)
        {
            _p00 = _p11 = _p22 = _p33 = k3 = _covariance;
            p01 = p02 = p03 = p12 = p13 = p23 = 0;
            spread = 1 + k3 * (y * y + u * u + product * product + f * f);
            k0 = k3 * y;
            k1 = k3 * u;
            k2 = k3 * product;
            k3 *= f;
        }

        error /= spread;
        G0 += k0 * error;
        D1 += k2 * error;
        D2 += k3 * error;
        if ((B1 += k1 * error) > _weakestB1)
        {
            B1 = _weakestB1;
        }

        double gain = k0 / spread;
        _p00 -= gain * k0;
        _p01 = p01 - gain * k1;
        _p02 = p02 - gain * k2;
        _p03 = p03 - gain * k3;
        gain = k1 / spread;
        _p11 -= gain * k1;
        _p12 = p12 - gain * k2;
        _p13 = p13 - gain * k3;
        _p22 -= k2 / spread * k2;
        _p23 = p23 - k2 / spread * k3;
        _p33 -= k3 / spread * k3;
    }
}
