using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// A Kalman filter for the acid in the tank, ζ, and the feed's strength, c1. Over a period in which a share of the tank
/// is replaced, ζ becomes kept × ζ + fed × c1. A reading measures ζ through the charge balance, which is linear in it,
/// and is weighed by the buffer capacity: 0.1 pH is much acid in a buffer and next to none at the end point.
/// A reading that the filter cannot explain reopens its covariance, so it is calm under noise and quick after a jump.
/// </summary>
public sealed class TankEstimator(TitrationSettings settings, ProbeInverse probe)
{
    /// <summary>φ, the share of the tank that came from the feed. It follows from the flows alone.</summary>
    public double Share;

    /// <summary>ζ, mol/L.</summary>
    public double Acid;

    /// <summary>c1, mol/L.</summary>
    public double Strength;

    /// <summary>The strength that has proved itself, which is the one that outlasts a run.</summary>
    public double Proved = settings.FeedMolar + (settings.StrengthFactor - 1.0) * Scale(settings);

    // Squares: a surprise is 3.5 standard deviations, and a predicted move is good to 10 %.
    private const double Surprise = 12, MoveDoubt = 0.01;

    // A change of feed is taken to have reached at least this share of the feed in the tank by the time that it shows.
    private const double LeastSeen = 0.25;

    // Every real tank has some lag that nobody declared, so a reading is blurred by at least this share of the last move.
    private const float LeastBlur = 0.3f;

    // The mean of recent errors forgets at this rate, and then has this share of one error's variance.
    private const double Recent = 0.25, RecentVariance = Recent / (2 - Recent);

    private readonly double _stated = settings.FeedMolar, _scale = Scale(settings);
    private readonly double _doubt = Square(0.01 * settings.DoubtPercent * Scale(settings));
    private readonly double _drift = Square(0.01 * settings.DriftPercent * Scale(settings)) * settings.PeriodSeconds / 3600;

    // The reading's variance, in factors of e in [H+]; and the ratio of two capacities that noise cannot explain.
    private readonly double _noise = Square(Elementary.Ln10 * settings.Noise * probe.NoiseGain);
    private readonly double _reach = 1 + 10 * settings.Noise * probe.NoiseGain;
    private readonly double _blurPole = probe.Pole;
    private readonly double _blurShare = probe.DelayPeriods > 0.25f ? 1 : 4 * probe.DelayPeriods > LeastBlur ? 4 * probe.DelayPeriods : LeastBlur;
    private double _acidVariance, _covariance, _strengthVariance, _capacity, _meanError, _blur;

    /// <summary><see cref="Proved"/> in the form of <see cref="TitrationSettings.StrengthFactor"/>.</summary>
    public float StrengthFactor => (float)Factor(Proved);

    /// <summary>Assumes a steady tank with the present strength, but doubts that again.</summary>
    public void Rest(double share)
    {
        Share = share;
        Acid = share * Strength;
        _strengthVariance = _doubt;
        _covariance = share * _strengthVariance;
        _acidVariance = share * _covariance * (1 + MoveDoubt);
        _capacity = _meanError = _blur = 0;
    }

    /// <summary>Moves on by a period and takes the reading at its end.</summary>
    /// <param name="kept">The share of the tank that stayed.</param>
    /// <param name="fed">The share that is new feed.</param>
    /// <param name="reading">The pH.</param>
    /// <param name="at">The curve, which is moved to the reading.</param>
    public void Step(double kept, double fed, double reading, TitrationCurve at)
    {
        double share = kept * Share + fed, acid = kept * Acid + fed * Strength;
        double capacity = at.MoveTo(reading, share, acid), ionised = at.Ionised;
        double error = at.Base + share * at.PerShare - acid * ionised;
        double move = (share - Share) * at.PerShare - (acid - Acid) * ionised;
        double cc = _strengthVariance, ac = kept * _covariance + fed * cc;
        double aa = kept * kept * _acidVariance + fed * (2 * ac - fed * cc) + MoveDoubt * move * move;

        // The capacity at a noisy reading is noisy too, and would favour readings on the steep side: use its recent mean.
        double usual = _capacity, widest = capacity > usual ? capacity : usual;
        if (widest > _reach * (capacity + usual - widest))
        {
            widest = usual = capacity;
        }

        _capacity = usual + Recent * (capacity - usual);

        // A lagging probe averages pH over a move, which is not the pH of the average, so it says little until the move is over.
        double blur = _blur = _blurPole * _blur + _blurShare * (move < 0 ? -move : move);
        double own = ionised * ionised * aa + blur * blur, expected = Surprise * (own + _noise * widest * widest);
        double mean = _meanError = (1 - Recent) * _meanError + Recent * error;
        if (error * error > expected || mean * mean > RecentVariance * expected)
        {
            // Either the feed has just changed by enough to explain the reading, or as much acid has come in some other way.
            double missing = Square((error * error > expected ? error : mean) / ionised);
            double seen = fed > LeastSeen * share ? fed : LeastSeen * share + 1e-9;
            double jump = missing < Square(_scale * seen) ? missing / (seen * seen) : _scale * _scale;
            cc += jump;
            ac += jump * seen;
            aa += 2 * missing;
            own += 2 * missing * ionised * ionised;
            Strength = _stated + (Factor(Strength) - 1) * _scale;
            _meanError = 0;
        }

        double gain = ionised / (own + _noise * usual * usual), left = 1 - ionised * gain * aa;
        Share = share;
        Acid = acid + aa * gain * error;
        Strength += ac * gain * error;
        cc -= ac * ac * ionised * gain;
        _strengthVariance = (cc > 0 ? cc : 0) + _drift;
        _covariance = ac * left;
        _acidVariance = aa * left;
    }

    /// <summary>Takes over the state of an estimator for the same chemistry, unless this one was told to start from another strength.</summary>
    public bool Adopt(TankEstimator other)
    {
        if (other._scale == _scale && Elementary.Abs(other.Proved - Proved) > 1e-4 * _scale)
        {
            return false;
        }

        Share = other.Share;
        Acid = other.Acid;
        Strength = other.Strength;
        Proved = other.Proved;
        _acidVariance = other._acidVariance;
        _covariance = other._covariance;
        _strengthVariance = other._strengthVariance;
        return true;
    }

    private static double Scale(TitrationSettings settings) => (double)settings.FeedMolar + settings.BicarbonateMolar;

    private static double Square(double x) => x * x;

    /// <summary>A strength as a factor, held within the factor's range.</summary>
    private double Factor(double strength)
    {
        double factor = 1 + (strength - _stated) / _scale;
        return factor < TitrationSettings.LeastFactor ? TitrationSettings.LeastFactor
            : factor > TitrationSettings.LargestFactor ? TitrationSettings.LargestFactor
            : factor;
    }
}
