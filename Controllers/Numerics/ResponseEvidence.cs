namespace Dwell.Controllers.Numerics;

/// <summary>
/// Judges whether data are fit to learn from, without trusting the model that is being learned. It fits
/// Δy(k) = α Δy(k-1) + β Δu(k) to the stretch since <see cref="Clear"/>, and asks that β be positive and that Δu
/// explain a good share of what α leaves over (their partial correlation), in a fit too close to be chance.
/// </summary>
public sealed class ResponseEvidence
{
    /// <summary>The samples in the stretch.</summary>
    public int Count;

    private const int LeastSamples = 4;
    private const double LeastCorrelationSquared = 0.36;

    // Explained over unexplained variance must pass 1 + this / (n - 2)³. Noise does that in under one stretch in a thousand.
    private const double Significance = 5000;

    // Sums of products of y = Δy(k), p = Δy(k-1) and u = Δu(k).
    private double _yy, _yp, _yu, _pp, _pu, _uu;
    private double _previous;

    /// <summary>Starts a new stretch.</summary>
    public void Clear()
    {
        _yy = _yp = _yu = _pp = _pu = _uu = 0;
        Count = 0;
    }

    /// <summary>Takes a change of the reading and the change of output that should have raised it.</summary>
    /// <returns><see cref="Count"/>.</returns>
    public int Add(double y, double u)
    {
        double p = _previous;
        _yy += y * y;
        _yp += y * p;
        _yu += y * u;
        _pp += p * p;
        _pu += p * u;
        _uu += u * u;
        _previous = y;
        return ++Count;
    }

    /// <param name="leastMove">The output's changes must add up to this, as a root sum of squares, for any verdict.</param>
    /// <param name="leastChange">The reading's changes must pass this, as a root mean square, not to be flat.</param>
    /// <param name="leastGain">The least β that counts as a response.</param>
    /// <param name="last">The verdict on the stretch before. A plant that has just responded need not rule out chance again.</param>
    public ResponseVerdict Judge(double leastMove, double leastChange, double leastGain, ResponseVerdict last)
    {
        if (Count < LeastSamples || _uu <= leastMove * leastMove)
        {
            return ResponseVerdict.Undecided;
        }

        if (_yy <= Count * leastChange * leastChange)
        {
            return ResponseVerdict.Flat;
        }

        double pp = _pp + 1e-30;
        double yu = _yu - _yp * _pu / pp, uu = _uu - _pu * _pu / pp, yy = _yy - _yp * _yp / pp;
        int freedom = Count - 2;
        bool mayBeChance = _yy * uu <= (2 + Significance / (freedom * freedom * freedom)) * (uu * yy - yu * yu);
        if (yu * yu <= LeastCorrelationSquared * uu * yy || (mayBeChance && last != ResponseVerdict.Responds))
        {
            return ResponseVerdict.Unrelated;
        }

        return yu < 0 ? ResponseVerdict.Reversed : yu < leastGain * uu ? ResponseVerdict.Flat : ResponseVerdict.Responds;
    }
}
