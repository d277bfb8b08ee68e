using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>
/// Fits K e^(-Ls) / ((τ1 s + 1)(τ2 s + 1)) to a record by weighted output error: the best of the previous model and a
/// grid of guesses, then Levenberg-Marquardt steps. An integrator is a τ1 too long to measure. Times count samples.
/// </summary>
internal sealed class ModelFit(BurstRecord record)
{
    private const int GuessCount = 18;
    private const int MostSteps = 24;
    private const double Nudge = 1e-3;
    private const double ShortestLag = 0.01;

    // No plant is exactly of second order, so a burst is never trusted beyond this share of its signal.
    private const double Mismatch = 0.02;

    /// <summary>The best model so far; the result once <see cref="Work"/> returns true.</summary>
    public Candidate Best = new();

    /// <summary>How well the previous fit's model predicted the newest burst, which it had not seen; 0 without one.</summary>
    public double Prediction;

    private readonly CandidateScorer _scorer = new(record);
    private Candidate _trial = new();
    private double _previousGain;
    private double _widest;
    private double _damping;
    private int _bins;
    private int _weighed;
    private double _signalFloor;
    private bool _scoring;

    // Trial -1 is the previous model, trials up to GuessCount are the grid, and the rest are steps.
    private int _round;

    /// <summary>The standard error of 1 / τ1 as a share of it.</summary>
    public double LagDoubt => StandardError(1) * RateScale(Best) * Best.Tau1;

    /// <summary>The standard error of the delay.</summary>
    public double DelayDoubt => StandardError(3) * (Best.Delay + 1);

    /// <summary>The largest ratio of a burst's response to the model's, and at least 1.</summary>
    public double Excess => Best.Loudest > Best.Sums.Gain * Best.Sums.Gain ? Elementary.Sqrt(Best.Loudest) / Elementary.Abs(Best.Sums.Gain) : 1;

    /// <param name="signalFloor">Weaker bursts count as if this strong, so that frequencies which the plant blocks do not rule the fit.</param>
    /// <param name="continued">True to start from <see cref="Best"/> as well.</param>
    public void Begin(double signalFloor, bool continued)
    {
        _signalFloor = signalFloor;
        _weighed = _bins = 0;
        _widest = 0;
        _scoring = false;
        _round = continued ? -1 : 0;
        _previousGain = continued ? Best.Sums.Gain : 0;
        Prediction = 0;
    }

    /// <summary>Does one slice of the fit.</summary>
    /// <returns>True when the fit is finished.</returns>
    public bool Work(NoiseGauge noise)
    {
        if (_weighed < record.Count)
        {
            Weigh(_weighed++, noise);
            return false;
        }

        if (_scoring)
        {
            _scoring = !_scorer.Work(_trial);
            return !_scoring && Judge();
        }

        Propose();
        _scoring = true;
        return false;
    }

    private void Weigh(int burst, NoiseGauge noise)
    {
        double signal = record.Signals[burst];
        double doubt = Mismatch * (signal > _signalFloor ? signal : _signalFloor);
        double noiseVariance = noise.Variance(record.BinSamples[burst]);
        _scorer.NoiseSquares[burst] = (float)(BurstRecord.BinsPerBurst * noiseVariance);
        double variance = noiseVariance + doubt * doubt;

        // The grid of guesses is spaced for the widest burst, so without a model to start from, narrower ones count for less.
        for (int newer = burst + 1; _round == 0 && newer < record.Count; newer++)
        {
            variance *= 4;
        }

        // Weights are relative to the floor, which keeps them within a float whatever the reading's unit.
        _scorer.Weights[burst] = signal > 0 ? (float)(_signalFloor * _signalFloor / variance) : 0;
        _bins += signal > 0 ? BurstRecord.BinsPerBurst - 3 : 0;
        double pulse = BurstPlan.BinsPerPulse * record.BinSamples[burst];
        _widest = pulse > _widest ? pulse : _widest;
    }

    private void Propose()
    {
        Candidate trial = _trial;
        if (_round >= 0 && _round < GuessCount)
        {
            // Short lags, one long lag or two, each with six delays up to the widest pulse.
            int shape = _round / 6;
            int place = _round % 6;
            trial.Tau1 = _widest * (shape == 0 ? 0.02 + 0.03 * place : shape == 1 ? 1.5 : 4);
            trial.Tau2 = _widest * (shape == 2 ? 2 : 0.01);
            trial.Delay = _widest * (0.01 + place * (place + 3) / 42.0);
        }
        else if (_round > GuessCount)
        {
            Step(trial);
        }
        else
        {
            trial.Tau1 = Best.Tau1;
            trial.Tau2 = Best.Tau2;
            trial.Delay = Best.Delay;
        }

        _scorer.Begin(trial);
        if (_round >= GuessCount)
        {
            _scorer.Nudge(trial, 1 / (1 / trial.Tau1 + Nudge * RateScale(trial)), trial.Tau2 + Nudge * LagScale(trial), trial.Delay + Nudge * (trial.Delay + 1));
        }
    }

    private void Step(Candidate trial)
    {
        Candidate from = Best;
        NormalEquations sums = from.Sums;
        double longestLag = 1000 * _widest;
        sums.Solve(_damping, 0);
        int held = (from.Tau1 >= 0.99 * longestLag && sums.Step1 < 0 ? 1 : 0)
            | (from.Tau2 <= ShortestLag && sums.Step2 < 0 ? 2 : 0)
            | (from.Delay <= 0 && sums.Step3 < 0 ? 4 : 0);
        sums.Solve(_damping, held);

        // Equal lags have the same slope. While the data pull them together, one step moves both.
        bool tied = from.Tau2 > 0.9 * from.Tau1 && sums.Step1 > 0 && sums.Step2 > 0;
        if (tied)
        {
            sums.Solve(_damping, held | 1);
        }

        // The step keeps its direction, but is cut to where the slopes can be believed.
        double rateStep = Nudge * sums.Step1 * RateScale(from);
        double lagStep = Nudge * sums.Step2 * LagScale(from);
        double delayStep = Nudge * sums.Step3 * (from.Delay + 1);
        double share = Within(1, rateStep, -0.7 / from.Tau1 - 1 / _widest, 2 / from.Tau1 + 1 / _widest);
        share = Within(share, lagStep, -0.7 * LagScale(from), 2 * LagScale(from));
        share = Within(share, delayStep, -0.3 * _widest, 0.3 * _widest);

        double tau1 = 1 / Elementary.Clamp(1 / from.Tau1 + share * rateStep, 1 / longestLag, 1 / ShortestLag);
        double tau2 = Elementary.Clamp(from.Tau2 + share * lagStep, ShortestLag, longestLag);

        // Lags that pass each other ask for complex poles, and the nearest real pair is two nearly equal ones.
        if (tied || tau2 > 0.95 * tau1)
        {
            double mean = Elementary.Sqrt(tau1 * tau2);
            tau1 = 1.03 * mean;
            tau2 = 0.97 * mean;
        }

        trial.Tau1 = tau1;
        trial.Tau2 = tau2;
        trial.Delay = Elementary.Clamp(from.Delay + share * delayStep, 0, 2 * _widest);
    }

    /// <returns>True when more trials would not help.</returns>
    private bool Judge()
    {
        int round = _round++;
        double cost = _trial.Sums.Cost;
        double bestCost = Best.Sums.Cost;
        bool first = round < 0 || (round == 0 && _previousGain == 0) || round == GuessCount;
        if (round < 0)
        {
            Prediction = _trial.NewestQuality(_previousGain);
            _round = Prediction > 0.8 ? GuessCount : 0;
        }

        if (first || cost < bestCost)
        {
            Candidate spare = Best;
            Best = _trial;
            _trial = spare;
        }

        if (round <= GuessCount)
        {
            _damping = 1e-3;
            return false;
        }

        bool flat = cost < 1.002 * bestCost && cost > 0.998 * bestCost;
        _damping *= cost < bestCost ? 0.1 : 10;
        return flat || _damping > 100 || round == GuessCount + MostSteps;
    }

    private double StandardError(int parameter) =>
        Nudge * Elementary.Sqrt(Best.Sums.Variance(parameter) * Best.Sums.Cost / (_bins - 4));

    // The first parameter is 1 / τ1, which passes smoothly to an integrator at 0.
    private double RateScale(Candidate at) => 1 / at.Tau1 + 0.1 / _widest;

    private static double LagScale(Candidate at) => at.Tau2 + 0.3 * at.Delay + 0.3;

    private static double Within(double share, double step, double low, double high) =>
        share * step > high ? high / step : share * step < low ? low / step : share;
}
