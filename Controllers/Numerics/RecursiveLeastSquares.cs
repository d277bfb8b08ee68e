namespace Dwell.Controllers.Numerics;

/// <summary>
/// Fits y = θ'x one sample at a time: θ += P x (y - θ'x) / (1 + x'P x), P -= P x x'P / (1 + x'P x).
/// <para>
/// P is kept as U D U' with U unit upper triangular and D diagonal (Bierman, Factorization Methods for Discrete
/// Sequential Estimation). It then stays positive definite in float, where the update as written above does not.
/// Centre the signals all the same. Forgetting is a separate call, with a ceiling, so that P cannot wind up.
/// </para>
/// </summary>
public sealed class RecursiveLeastSquares
{
    /// <summary>θ. The caller may overwrite it, to start from a model or to hold it within bounds.</summary>
    public readonly float[] Estimate;

    /// <summary>x. The caller fills it before each <see cref="Update"/>.</summary>
    public readonly float[] Regressor;

    // Column by column, U's entries above the diagonal and then D's entry in the diagonal's place.
    private readonly float[] _factors;
    private readonly float[] _gain;

    /// <param name="count">The number of parameters.</param>
    /// <param name="covariance">P starts as this times the identity; θ starts at 0.</param>
    public RecursiveLeastSquares(int count, float covariance)
    {
        Estimate = new float[count];
        Regressor = new float[count];
        _gain = new float[count];
        _factors = new float[count * (count + 1) / 2];
        ResetCovariance(covariance);
    }

    /// <summary>Sets P to a multiple of the identity and keeps θ.</summary>
    public void ResetCovariance(float covariance)
    {
        float[] factors = _factors;
        for (int at = 0, diagonal = 0, column = 2; at < factors.Length; at++)
        {
            if (at == diagonal)
            {
                factors[at] = covariance;
                diagonal += column++;
            }
            else
            {
                factors[at] = 0;
            }
        }
    }

    /// <summary>A diagonal entry of P: the parameter's variance, in units of the noise variance.</summary>
    public float Variance(int index)
    {
        float sum = _factors[index * (index + 3) / 2];
        for (int column = index + 1; column < _gain.Length; column++)
        {
            int top = column * (column + 1) / 2;
            float entry = _factors[top + index];
            sum += entry * entry * _factors[top + column];
        }

        return sum;
    }

    /// <summary>θ'x.</summary>
    public float Predict()
    {
        float[] estimate = Estimate, regressor = Regressor;
        float sum = 0;
        for (int i = estimate.Length - 1; i >= 0; i--)
        {
            sum += estimate[i] * regressor[i];
        }

        return sum;
    }

    /// <summary>Takes one measurement of θ'x.</summary>
    /// <returns>The error y - θ'x before the update.</returns>
    public float Update(float measured)
    {
        float[] estimate = Estimate, regressor = Regressor, factors = _factors, gain = _gain;
        int count = estimate.Length;
        float error = measured, spread = 1;
        for (int column = 0, top = 0; column < count; top += ++column)
        {
            // f = U'x and g = D f
            float f = regressor[column];
            error -= estimate[column] * f;
            for (int row = 0; row < column; row++)
            {
                f += factors[top + row] * regressor[row];
            }

            float d = factors[top + column];
            float g = d * f;
            float pull = f / spread;
            float before = spread;
            spread += f * g;
            factors[top + column] = d * (before / spread);
            for (int row = 0; row < column; row++)
            {
                float u = factors[top + row];
                float k = gain[row];
                factors[top + row] = u - k * pull;
                gain[row] = k + u * g;
            }

            gain[column] = g;
        }

        float step = error / spread;
        for (int i = 0; i < count; i++)
        {
            estimate[i] += gain[i] * step;
        }

        return error;
    }

    /// <summary>Discounts the samples so far: multiplies D by <paramref name="growth"/>, but not past a ceiling.</summary>
    /// <param name="growth">1 over the forgetting factor, at least 1.</param>
    /// <param name="ceiling">Where growth stops while the data bring no news.</param>
    public void Forget(float growth, float ceiling)
    {
        float[] factors = _factors;
        for (int at = 0, column = 2; at < factors.Length; at += column++)
        {
            float grown = factors[at] * growth;
            if (grown <= ceiling)
            {
                factors[at] = grown;
            }
        }
    }

    /// <summary>An array that can hold θ, and P after it, for <see cref="Save"/> and <see cref="Restore"/>.</summary>
    public float[] NewCheckpoint() => new float[Estimate.Length + _factors.Length];

    public void Save(float[] checkpoint)
    {
        System.Array.Copy(Estimate, checkpoint, Estimate.Length);
        System.Array.Copy(_factors, 0, checkpoint, Estimate.Length, _factors.Length);
    }

    public void Restore(float[] checkpoint)
    {
        System.Array.Copy(checkpoint, Estimate, Estimate.Length);
        System.Array.Copy(checkpoint, Estimate.Length, _factors, 0, _factors.Length);
    }
}
