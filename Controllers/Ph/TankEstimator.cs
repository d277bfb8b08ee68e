using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Ph;

/// <summary>
/// A Kalman filter for the acid in the tank, ζ, and the feed's strength, c1. Over a period in which a share of the tank
/// is replaced, ζ becomes kept × ζ + fed × c1. A reading measures ζ through the charge balance, which is linear in it,
/// and is weighed by the buffer capacity: 0.1 pH is much acid in a buffer and next to none at the end point.
/// A reading that the filter cannot explain reopens its covariance, so it is calm under noise and quick after a jump.
/// </summary>
public sealed class TankEstimator(TitrationSettings settings, ProbeInverse probe, TitrationCurve curve)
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

    // A sum of recent errors forgets at this rate, and then has this multiple of one error's variance.
    private const double Recent = 0.25, SumVariance = 1 / (Recent * (2 - Recent));

    private readonly double _stated = settings.FeedMolar, _scale = Scale(settings);
    private readonly double _doubt = Square(0.01 * settings.DoubtPercent * Scale(settings));
    private readonly double _drift = Square(0.01 * settings.DriftPercent * Scale(settings)) * settings.PeriodSeconds / 3600;

    // The reading's noise, in factors of e in [H+]; and the ratio of two capacities that noise cannot explain.
    private readonly double _noise = Elementary.Ln10 * settings.Noise * probe.NoiseGain;
    private readonly double _reach = 1 + 10 * settings.Noise * probe.NoiseGain;
    private readonly double _blurPole = probe.Pole;
    private readonly double _blurShare = probe.DelayPeriods > 0.25f ? 1 : 4 * probe.DelayPeriods > LeastBlur ? 4 * probe.DelayPeriods : LeastBlur;
    private double _acidVariance, _covariance, _strengthVariance, _capacity, _errorSum, _blur;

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
        _capacity = _errorSum = _blur = 0;
    }

    /// <summary>Moves on by a period and takes the reading at its end.</summary>
    /// <param name="feed">The feed, in tank volumes.</param>
    /// <param name="dose">The reagent, in tank volumes.</param>
    /// <param name="reading">The pH.</param>
    public void Step(double feed, double dose, double reading)
    {
        // The share of the tank that stayed, and the share that is new feed.
        double flush = feed + dose, h = 1 + flush * (0.5 + flush / 12), kept = 1 - flush / h, fed = feed / h;
        double share = kept * Share + fed, acid = kept * Acid + fed * Strength;

        // The curve at the reading and its slope, the buffer capacity. A call for them would be dear on nanoCLR.
        TitrationCurve at = curve;
        double ions = PhScale.Ions((7 - reading) * at.Side), opposite = TitrationCurve.WaterProduct / ions, ionised = 1 / (1 + ions / at.Constant);
        double capacity = _noise * (ions + opposite + (acid > 0 ? acid * ionised * (1 - ionised) : 0) + (at.Carbon == 0 ? 0 : share * at.MoveCarbonate(ions)));
        double error = at.Reagent + ions - opposite + share * at.PerShare - acid * ionised;
        double move = (share - Share) * at.PerShare - (acid - Acid) * ionised;
        double ac = kept * _covariance + fed * _strengthVariance;
        double aa = kept * (kept * _acidVariance + fed * _covariance) + fed * ac + MoveDoubt * move * move;
        Share = share;

        // The capacity at a noisy reading is noisy too, and would favour readings on the steep side: use its recent mean.
        double usual = _capacity;
        if (capacity > usual ? capacity > _reach * usual : usual > _reach * capacity)
        {
            usual = capacity;
        }

        _capacity = usual + Recent * (capacity - usual);

        // A lagging probe averages pH over a move, which is not the pH of the average, so it says little until the move is over.
        double blur = _blurPole * _blur + _blurShare * (move < 0 ? -move : move);
        _blur = blur;
        double own = ionised * ionised * aa + blur * blur, widest = capacity > usual ? capacity : usual;
        double expected = Surprise * (own + widest * widest), sum = (1 - Recent) * _errorSum + error;
        _errorSum = sum;
        if (error * error > expected || sum * sum > SumVariance * expected)
        {
            own += ionised * ionised * Reopen(ref aa, ref ac, Square((error * error > expected ? error : Recent * sum) / ionised), fed);
        }

        double gain = ionised / (own + usual * usual), left = 1 - ionised * gain * aa;
        Acid = acid + aa * gain * error;
        Strength += ac * gain * error;
        _covariance = ac * left;
        _acidVariance = aa * left;
        double cc = _strengthVariance - ac * ac * ionised * gain;
        _strengthVariance = (cc > 0 ? cc : 0) + _drift;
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

    /// <summary>Either the feed has just changed by enough to explain the reading, or as much acid has come in some other way.</summary>
    /// <returns>What was added to the acid's variance.</returns>
    private double Reopen(ref double aa, ref double ac, double missing, double fed)
    {
        double seen = fed > LeastSeen * Share ? fed : LeastSeen * Share + 1e-9;
        double jump = missing < Square(_scale * seen) ? missing / (seen * seen) : _scale * _scale;
        _strengthVariance += jump;
        ac += jump * seen;
        aa += 2 * missing;
        Strength = _stated + (Factor(Strength) - 1) * _scale;
        _errorSum = 0;
        return 2 * missing;
    }

    /// <summary>A strength as a factor, held within the factor's range.</summary>
    private double Factor(double strength)
    {
        double factor = 1 + (strength - _stated) / _scale;
        return factor < TitrationSettings.LeastFactor ? TitrationSettings.LeastFactor
            : factor > TitrationSettings.LargestFactor ? TitrationSettings.LargestFactor
            : factor;
    }
}
