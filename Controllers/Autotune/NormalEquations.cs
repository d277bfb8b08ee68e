namespace Dwell.Controllers.Autotune;

/// <summary>
/// The sums of a least-squares fit of readings y by K m(θ), for a response m with three parameters θ.
/// K is eliminated (variable projection, in Kaufman's form), which leaves a symmetric system A δ = g for a step in θ.
/// δ counts nudges: column i is the change of m when parameter i is nudged.
/// </summary>
internal sealed class NormalEquations
{
    public double Step1;
    public double Step2;
    public double Step3;

    private double _yy, _my, _mm;
    private double _m1, _m2, _m3, _y1, _y2, _y3;
    private double _s11, _s12, _s13, _s22, _s23, _s33;

    /// <summary>The K that fits best.</summary>
    public double Gain => _mm > 0 ? _my / _mm : 0;

    /// <summary>The weighted sum of squared errors with that K.</summary>
    public double Cost => _yy - Gain * _my;

    public void Clear() => _yy = _my = _mm = _m1 = _m2 = _m3 = _y1 = _y2 = _y3 = _s11 = _s12 = _s13 = _s22 = _s23 = _s33 = 0;

    /// <summary>Adds one burst's y·y, m·y and m·m.</summary>
    public void AddResponse(double yy, double my, double mm)
    {
        _yy += yy;
        _my += my;
        _mm += mm;
    }

    /// <summary>Adds one burst's response to each nudge.</summary>
    public void AddSlopes(double weight, float[] readings, int offset, double[] response, double[] nudged1, double[] nudged2, double[] nudged3)
    {
        double m1 = 0, m2 = 0, m3 = 0, y1 = 0, y2 = 0, y3 = 0, s11 = 0, s12 = 0, s13 = 0, s22 = 0, s23 = 0, s33 = 0;
        for (int i = 0; i < BurstRecord.BinsPerBurst; i++)
        {
            double y = readings[offset + i];
            double m = response[i];
            double d1 = nudged1[i] - m;
            double d2 = nudged2[i] - m;
            double d3 = nudged3[i] - m;
            m1 += m * d1;
            m2 += m * d2;
            m3 += m * d3;
            y1 += y * d1;
            y2 += y * d2;
            y3 += y * d3;
            s11 += d1 * d1;
            s12 += d1 * d2;
            s13 += d1 * d3;
            s22 += d2 * d2;
            s23 += d2 * d3;
            s33 += d3 * d3;
        }

        _m1 += weight * m1;
        _m2 += weight * m2;
        _m3 += weight * m3;
        _y1 += weight * y1;
        _y2 += weight * y2;
        _y3 += weight * y3;
        _s11 += weight * s11;
        _s12 += weight * s12;
        _s13 += weight * s13;
        _s22 += weight * s22;
        _s23 += weight * s23;
        _s33 += weight * s33;
    }

    /// <summary>Finds Marquardt's step; no step if the system is singular.</summary>
    /// <param name="damping">The share by which the diagonal is raised.</param>
    /// <param name="held">Bit i - 1 holds parameter i still.</param>
    public void Solve(double damping, int held)
    {
        double gain = Gain;
        Solve(damping, held, gain * (_y1 - gain * _m1), gain * (_y2 - gain * _m2), gain * (_y3 - gain * _m3));
    }

    /// <summary>The variance of parameter 1, 2 or 3, in nudges squared, per unit variance of a weighted error.</summary>
    public double Variance(int parameter)
    {
        Solve(1e-9, 0, parameter == 1 ? 1 : 0, parameter == 2 ? 1 : 0, parameter == 3 ? 1 : 0);
        double variance = parameter == 1 ? Step1 : parameter == 2 ? Step2 : Step3;
        return variance > 0 ? variance : 1e30;
    }

    private void Solve(double damping, int held, double g1, double g2, double g3)
    {
        Step1 = Step2 = Step3 = 0;
        if (_mm <= 0)
        {
            return;
        }

        double scale = Gain * Gain;
        double a11 = scale * (_s11 - _m1 * _m1 / _mm) * ((held & 1) != 0 ? 1e15 : 1 + damping);
        double a22 = scale * (_s22 - _m2 * _m2 / _mm) * ((held & 2) != 0 ? 1e15 : 1 + damping);
        double a33 = scale * (_s33 - _m3 * _m3 / _mm) * ((held & 4) != 0 ? 1e15 : 1 + damping);
        double a12 = scale * (_s12 - _m1 * _m2 / _mm);
        double a13 = scale * (_s13 - _m1 * _m3 / _mm);
        double a23 = scale * (_s23 - _m2 * _m3 / _mm);

        // Cramer's rule, from the cofactors.
        double c11 = a22 * a33 - a23 * a23;
        double c12 = a13 * a23 - a12 * a33;
        double c13 = a12 * a23 - a13 * a22;
        double c23 = a12 * a13 - a11 * a23;
        double determinant = a11 * c11 + a12 * c12 + a13 * c13;
        if (determinant > 1e-200)
        {
            Step1 = (c11 * g1 + c12 * g2 + c13 * g3) / determinant;
            Step2 = (c12 * g1 + (a11 * a33 - a13 * a13) * g2 + c23 * g3) / determinant;
            Step3 = (c13 * g1 + c23 * g2 + (a11 * a22 - a12 * a12) * g3) / determinant;
        }
    }
}
