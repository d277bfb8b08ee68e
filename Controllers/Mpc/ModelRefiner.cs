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
/// Reading and delayed input pass through the same band-pass. While a move lasts, the misfit of the model's equation,
/// (τ1 s + 1)(τ2 s + 1) y / K - u(t - L), is regressed on its derivatives by the four parameters. When the move is
/// over the result is taken whole or not at all. Between moves nothing is learned, so nothing drifts.
/// </para>
/// </summary>
public sealed class ModelRefiner
{
    /// <summary>How far gain and store may go from the configured model, as a factor either way.</summary>
    public const double Trust = 3;

    public Refinement Last;

    /// <summary>How often the model has been changed.</summary>
    public int Count;

    /// <summary>The longest delay that a refined model may have.</summary>
    internal readonly float LongestDelaySamples;

    /// <summary>Set when the model has just changed; the law clears it.</summary>
    internal bool Changed;

    internal readonly MpcModel Configured;

    // A move is over this many band times after the plan has come within this share of its largest gap.
    private const double QuietBands = 14;
    private const double ArrivedShare = 0.02;

    // In sums of squares: a misfit below this share of the excitation is none,
    private const double FitsAlready = 2e-5;

    // and a new model may leave at most these shares of the old misfit and of the excitation.
    private const double LeftOfMisfit = 0.3;
    private const double LeftOfExcitation = 0.005;

    private readonly MpcModel _model;
    private readonly BandPass _reading = new();
    private readonly BandPass _input = new();
    private readonly MoveFit _fit = new();
    private readonly int _block;
    private readonly double _bandBlocks;
    private double _readingSum;
    private double _inputSum;
    private int _summed;
    private double _setpoint;
    private double _largestGap;

    // Above 0: blocks of quiet still to record. Below 0: stages of solving still to do.
    private int _countdown;

    internal ModelRefiner(MpcSettings settings, MpcModel model, double filterSamples)
    {
        _model = model;
        Configured = new MpcModel(settings);
        double band = 0.6 * (model.DelaySamples + filterSamples) + 0.1 * model.SensorSamples + 3;
        _block = band < 12 ? 2 : (int)(band / 4);
        _bandBlocks = band / _block;
        LongestDelaySamples = (float)(2 * model.DelaySamples + (band < MpcSettings.MaxSamples ? band : MpcSettings.MaxSamples));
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
        _setpoint = setpoint;
        if (_countdown <= 0)
        {
            if (!changed)
            {
                return;
            }

            _fit.Clear();
            _largestGap = 0;
        }

        double gap = setpoint > planned ? setpoint - planned : planned - setpoint;
        _largestGap = gap > _largestGap ? gap : _largestGap;
        if (changed || gap > ArrivedShare * _largestGap)
        {
            _countdown = (int)(QuietBands * _bandBlocks);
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

        double share = 1 / (_bandBlocks + 0.5);
        _reading.Step(_readingSum / _block, share);
        _input.Step(_inputSum / _block, share);
        _readingSum = _inputSum = 0;
        _summed = 0;
        if (_countdown > 0)
        {
            Record();
            _countdown = _countdown > 1 ? _countdown - 1 : -MoveFit.Stages - 1;
        }
        else if (_countdown < -1)
        {
            // The loss to the surroundings shows least in a move and is easily mistaken for a drifting load.
            int stage = MoveFit.Stages + ++_countdown;
            _fit.Eliminate(stage, stage == 1 ? 1e-4 : 1e-5);
        }
        else if (_countdown == -1)
        {
            _countdown = 0;
            Last = Judge();
        }
    }

    /// <summary>Replaces the model, unless the new one is beyond what the configured one allows.</summary>
    internal bool TrySet(double gain, double storeSeconds, double sensorSeconds, double delaySeconds)
    {
        MpcModel configured = Configured;
        double period = configured.PeriodSeconds;
        double slack = _bandBlocks * _block * period;
        double ratio = gain / configured.Gain;
        double lags = storeSeconds + slack;
        double configuredLags = configured.StoreSeconds + slack;
        if (ratio > Trust || ratio < 1 / Trust || lags > Trust * configuredLags || lags < configuredLags / Trust
            || storeSeconds < 0 || sensorSeconds < 0 || sensorSeconds > Trust * configured.SensorSeconds + slack
            || delaySeconds < 0 || delaySeconds / period + 1 > LongestDelaySamples)
        {
            return false;
        }

        bool swap = !configured.Integrating && sensorSeconds > storeSeconds;
        MpcModel model = _model;
        model.Gain = gain;
        model.StoreSeconds = configured.Integrating ? 0 : swap ? sensorSeconds : storeSeconds;
        model.SensorSeconds = swap ? storeSeconds : sensorSeconds;
        model.DelaySeconds = delaySeconds;
        Changed = true;
        return true;
    }

    // Times are in blocks. Each regressor is scaled so that a correction of 1 is a gross change. A change of delay is
    // taken half from each side of the equation (Padé), which keeps it from passing for a change of lag.
    private void Record()
    {
        MpcModel model = _model;
        BandPass y = _reading;
        double blockSeconds = _block * model.PeriodSeconds;
        double sensor = model.SensorSeconds / blockSeconds;
        double loss = model.Integrating ? 0 : 1 / model.Gain;
        double mass = (model.Integrating ? 1 : model.StoreSeconds) / (model.Gain * blockSeconds);

        // The delay line's output is a period's mean and carries the sampled model's extra delay.
        double inputSlope = _input.Slope;
        double input = _input.Value + inputSlope * (0.5 + model.DelaySamples - model.DelaySeconds / model.PeriodSeconds) / _block;
        double lost = loss * (y.Value + sensor * y.Slope);
        _fit.Add(
            -input,
            lost,
            (sensor + 0.5 * _bandBlocks) * (loss * y.Slope + mass * y.Curve),
            0.5 * _bandBlocks * (inputSlope + loss * (y.Slope + sensor * y.Curve) + mass * (y.Curve + sensor * y.Jerk)),
            lost + mass * (y.Slope + sensor * y.Curve) - input);
    }

    private Refinement Judge()
    {
        MoveFit fit = _fit;
        double left = fit.MisfitAfter;
        if (fit.MisfitBefore < FitsAlready * fit.Excitation)
        {
            return Refinement.Confirmed;
        }

        if (left >= LeftOfMisfit * fit.MisfitBefore || left >= LeftOfExcitation * fit.Excitation)
        {
            return Refinement.Unexplained;
        }

        double byDelay = fit.Correction(3, 0, 0, 0);
        double bySensor = fit.Correction(2, 0, 0, byDelay);
        double byLoss = fit.Correction(1, 0, bySensor, byDelay);
        double drive = 1 + fit.Correction(0, byLoss, bySensor, byDelay);
        double loss = 1 + byLoss;
        if (drive < 1 / Trust || drive > Trust || loss < 1 / Trust)
        {
            return Refinement.Implausible;
        }

        // A time that comes out negative is taken from the other: their sum is what the data show best.
        MpcModel model = _model;
        double bandSeconds = _bandBlocks * _block * model.PeriodSeconds;
        double sensor = model.SensorSeconds + bySensor * (model.SensorSeconds + 0.5 * bandSeconds);
        double both = sensor + model.DelaySeconds + byDelay * bandSeconds * 2 / (1 + drive);
        both = both < 0 ? 0 : both;
        sensor = sensor < 0 ? 0 : sensor > both ? both : sensor;
        if (!TrySet(model.Gain * drive / loss, model.StoreSeconds / loss, sensor, both - sensor))
        {
            return Refinement.Implausible;
        }

        Count++;
        return Refinement.Refined;
    }
}
