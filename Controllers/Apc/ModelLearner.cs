using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Apc;

/// <summary>
/// The adaptive identification of eqs 12-14, on probation. Least squares runs all the time, but what it has taken from
/// a stretch of data is kept only if <see cref="ResponseEvidence"/> passes the stretch and the model is plausible.
/// Otherwise model and covariance both go back to where they were, so a steady week or a dead sensor leaves no trace.
/// Signals are centred: the regressor is (1, ỹ - centre ..., ũ - 50 ...).
/// </summary>
public sealed class ModelLearner
{
    public const float OutputCentre = 50;

    public readonly RecursiveLeastSquares Fit;
    public readonly int ReadingOrder;

    /// <summary>The verdict on the last stretch that had one.</summary>
    public ResponseVerdict Verdict;

    /// <summary>The data behind the kept model, with the forgetting taken off.</summary>
    public float ExperienceSeconds;

    /// <summary>Whether any stretch has been kept.</summary>
    public bool HasLearned;

    // A stretch ends when its data pass, or after this many virtual periods.
    private const int LongestStretch = 24;
    private const float LeastMovePercent = 15;

    // Its square times the covariance must fit a float.
    private const float LargestSeed = 1e7f;

    private readonly ResponseEvidence _evidence = new();
    private readonly float[] _kept;
    private readonly float _ceiling, _blockSeconds, _growth, _flatChange;
    private int _blocksToSkip;
    private bool _justPassed;

    /// <param name="settings">Checked settings.</param>
    /// <param name="stride">The samples that each update stands for.</param>
    public ModelLearner(ApcSettings settings, int stride)
    {
        ReadingOrder = settings.ReadingOrder;
        _ceiling = settings.Covariance * stride;
        _blockSeconds = settings.VirtualPeriodSeconds;
        _growth = 1 + _blockSeconds / settings.MemorySeconds;
        _flatChange = settings.FlatChange;
        Fit = new RecursiveLeastSquares(1 + ReadingOrder + settings.OutputOrder, _ceiling);
        _kept = Fit.NewCheckpoint();
        if (settings.Model.IsPlausible())
        {
            ExperienceSeconds = settings.Model.ExperienceSeconds;
            Seed(settings.Model, settings.Centre, ExperienceSeconds / (stride * settings.PeriodSeconds));
        }

        Fit.Save(_kept);
    }

    /// <summary>Writes out a model for centred signals: the kept one, or the one on probation.</summary>
    public void Read(ApcModel model, bool kept)
    {
        float[] theta = kept ? _kept : Fit.Estimate;
        int order = ReadingOrder;
        model.Bias = theta[0];
        model.A1 = theta[1];
        model.A2 = order > 1 ? theta[2] : 0;
        model.A3 = order > 2 ? theta[3] : 0;
        model.B1 = theta[order + 1];
        model.B2 = order + 2 < Fit.Estimate.Length ? theta[order + 2] : 0;
    }

    /// <summary>Ends a virtual period, and with it perhaps the stretch.</summary>
    /// <param name="change">The change of the reading's mean from the block before.</param>
    /// <param name="move">The change of output that should have caused it.</param>
    /// <param name="scratch">Overwritten.</param>
    public void Review(float change, float move, ApcModel scratch)
    {
        ResponseEvidence evidence = _evidence;
        evidence.Add(change, move);
        if (_blocksToSkip > 0)
        {
            Restart(_blocksToSkip - 1);
            return;
        }

        Fit.Forget(_growth, _ceiling);
        ResponseVerdict verdict = evidence.Judge(LeastMovePercent, _flatChange, 0, Verdict);
        Read(scratch, false);

        // Calm data prove nothing, but straight after a pass they are the settling of a plant that is known to respond.
        bool settling = verdict == ResponseVerdict.Undecided && evidence.Count >= LongestStretch && _justPassed;
        if ((settling || verdict == ResponseVerdict.Responds) && scratch.IsPlausible())
        {
            verdict = ResponseVerdict.Responds;
            Fit.Save(_kept);
            HasLearned = true;
            ExperienceSeconds = (ExperienceSeconds + evidence.Count * _blockSeconds) / (1 + evidence.Count * (_growth - 1));
        }
        else if (verdict is ResponseVerdict.Flat or ResponseVerdict.Reversed || evidence.Count >= LongestStretch)
        {
            Fit.Restore(_kept);
            verdict = verdict == ResponseVerdict.Responds ? ResponseVerdict.Unrelated : verdict;
        }
        else
        {
            return;
        }

        _justPassed = verdict == ResponseVerdict.Responds && !settling;
        Verdict = verdict;
        evidence.Clear();
    }

    /// <summary>Drops the stretch in progress, and so many virtual periods after it.</summary>
    public void Restart(int blocksToSkip)
    {
        _blocksToSkip = blocksToSkip;
        _justPassed = false;
        Fit.Restore(_kept);
        _evidence.Clear();
        Verdict = ResponseVerdict.Undecided;
    }

    /// <summary>
    /// Starts from a stored model. Its covariance is not stored, but rebuilt from samples that agree with it: one for
    /// each coefficient, as large as a run would give (moves of 10 %, and the slope and rise of a heat-up).
    /// </summary>
    private void Seed(ApcModel model, float centre, float updates)
    {
        float[] theta = Fit.Estimate, x = Fit.Regressor;
        float gain = model.B1 + model.B2;
        theta[0] = model.Bias - model.BiasShift(centre);
        for (int i = 1; i < theta.Length; i++)
        {
            theta[i] = i > ReadingOrder ? (i == ReadingOrder + 1 ? model.B1 : model.B2) : i == 1 ? model.A1 : i == 2 ? model.A2 : model.A3;
        }

        float weight = (float)Elementary.Sqrt(updates);
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = 0; j < x.Length; j++)
            {
                bool isReading = j >= 1 && j <= i && i <= ReadingOrder;
                float size = i == 0 ? 1 : i > ReadingOrder ? 10 : i == ReadingOrder ? 2000 * gain : 100 * gain;
                x[j] = j != i && !isReading ? 0 : weight * size < LargestSeed ? weight * size : LargestSeed;
            }

            Fit.Update(Fit.Predict());
        }
    }
}
