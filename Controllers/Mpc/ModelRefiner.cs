namespace Dwell.Controllers.Mpc;

/// <summary>What became of the last setpoint move's evidence.</summary>
public enum Refinement
{
    /// <summary>No move has ended yet.</summary>
    None,

    /// <summary>The model was changed to fit the move.</summary>
    Refined,

    /// <summary>The model already fitted.</summary>
    Confirmed,

    /// <summary>Refused: no model explains the move, as when noise or a load dominates it.</summary>
    Unexplained,

    /// <summary>Refused: the fit is reversed, flat, or too far from the configured model.</summary>
    Implausible,
}

/// <summary>
/// Refines the model from setpoint moves, the only excitation in a closed loop that does not come from a disturbance.
/// <para>
/// The reading and the delayed input are averaged in blocks and pass through the same <see cref="BandPass"/>. While a
/// move lasts they go into a <see cref="MoveFit"/>, and when it is over the result is taken whole or not at all.
/// Between moves nothing is learned, so nothing drifts.
/// </para>
/// </summary>
public sealed class ModelRefiner
{
    public Refinement Last;

    /// <summary>How often the model has been changed.</summary>
    public int Count;

    /// <summary>Set when the model has just changed; the law clears it.</summary>
    internal bool Changed;

    internal readonly ModelBounds Bounds;

    // A move is over this many band times after the plan has come within this share of its largest gap.
    private const double QuietBands = 14;
    private const double ArrivedShare = 0.02;

    private readonly MpcModel _model;
    private readonly BandPass _reading = new();
    private readonly BandPass _input = new();
    private readonly MoveFit _fit;
    private readonly int _block;
    private readonly double _bandShare;
    private double _readingSum;
    private double _inputSum;
    private int _summed;
    private double _setpoint;
    private double _largestGap;

    // Above 0: blocks of quiet still to record. Below 0: stages of solving still to do.
    private int _countdown;

    internal ModelRefiner(MpcModel model, double filterSamples)
    {
        // The band is the one that decides the loop's stability.
        double bandSamples = 0.6 * (model.DelaySamples + filterSamples) + 0.1 * model.SensorSamples + 3;
        _model = model;
        _block = bandSamples < 12 ? 2 : (int)(bandSamples / 4);
        _bandShare = 1 / (bandSamples / _block + 0.5);
        _fit = new MoveFit(bandSamples / _block);
        Bounds = new ModelBounds(model, (bandSamples < MpcSettings.MaxSamples ? bandSamples : MpcSettings.MaxSamples) * model.PeriodSeconds);
    }

    internal void Reset(double reading, double input)
    {
        _reading.Reset(reading);
        _input.Reset(input);
        _readingSum = _inputSum = 0;
        _summed = _countdown = 0;
    }

    /// <summary>Starts or prolongs the recording while the setpoint changes or the plan is still on its way.</summary>
    internal void Follow(double setpoint, double planned)
    {
        bool changed = setpoint != _setpoint;
        if (_countdown <= 0)
        {
            if (!changed)
            {
                return;
            }

            _fit.Begin(_model, _block);
            _largestGap = 0;
        }

        double gap = setpoint > planned ? setpoint - planned : planned - setpoint;
        _setpoint = setpoint;
        _largestGap = gap > _largestGap ? gap : _largestGap;
        if (changed || gap > ArrivedShare * _largestGap)
        {
            _countdown = (int)(QuietBands / _bandShare);
        }
    }

    internal void Observe(double reading, double delayedInput)
    {
        _readingSum += reading;
        _inputSum += delayedInput;
        if (++_summed < _block)
        {
            return;
        }

        _reading.Step(_readingSum / _block, _bandShare);
        _input.Step(_inputSum / _block, _bandShare);
        _readingSum = _inputSum = 0;
        _summed = 0;
        if (_countdown > 0)
        {
            _fit.Record(_reading, _input);
            _countdown = _countdown > 1 ? _countdown - 1 : -NormalEquations.Stages - 1;
        }
        else if (_countdown < -1)
        {
            // The second correction, the loss to the surroundings, shows least and is easily taken for a drifting load.
            // The third, a short lag, cannot be told from delay when both are only a few samples long.
            int stage = NormalEquations.Stages + ++_countdown;
            _fit.Sums.Eliminate(stage, stage == 1 ? 1e-4 : stage == 2 ? 1e-5 + 0.002 / (_block * _block) : 1e-5);
        }
        else if (_countdown == -1)
        {
            _countdown = 0;
            Last = _fit.Judge(_model, Bounds, _block * _model.PeriodSeconds);
            Changed = Last == Refinement.Refined;
            Count += Changed ? 1 : 0;
        }
    }
}
