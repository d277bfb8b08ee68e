namespace Dwell.Controllers.Mpc;

/// <summary>
/// Steers a noise-free copy of the model, without its delay, to the setpoint: as hard as the limits allow, then
/// braking in time to arrive without overshoot.
/// <para>
/// Let gap be what the sensor still lacks and lead how far the store has been driven past the setpoint to hurry it.
/// Braking takes ρ off the store each sample, and meanwhile a sensor lag of n samples gains
/// coast = ρ n (e^q - 1 - q), with q = lead / (ρ n). The plan is the surface σ = lead + k (coast - gap) = 0, which
/// for small moves is linear; each input is the one that shrinks σ by a fixed share, so the surface is never crossed.
/// </para>
/// </summary>
internal sealed class MovePlanner
{
    /// <summary>The share of the braking power that the plan counts on. The rest is left to the feedback.</summary>
    private const double BrakingShare = 0.85;

    // With less than this share of the output range left for braking a move ends more slowly, by up to this factor.
    private const double AmpleSpare = 0.25;
    private const double MostCare = 2.5;

    // A plan that this much output for one sample would bring home has arrived, and a plain lag keeps it there at half the cost.
    private const double ArrivedPercent = 0.001;

    private double _holding, _arrived, _sensorShare, _inputGain, _share, _hurry;

    /// <summary>Makes the end of a move two lags with this pole, or the sensor's own where that is faster.</summary>
    public void Place(MpcModel model, double pole)
    {
        double p2 = model.SensorPole;
        _holding = (1 - model.StorePole) / model.InputGain;
        _arrived = ArrivedPercent * ArrivedPercent * model.InputGain * model.InputGain;
        _sensorShare = 1 - p2;
        _inputGain = model.InputGain;
        _share = 1 - pole;
        _hurry = p2 > pole ? (p2 / pole - 1) / (1 - p2) : 0;
    }

    /// <summary>The plan's next input, not yet limited. In the long run the input can go from low to low + range.</summary>
    public double Next(double setpoint, double store, double sensor, double low, double range)
    {
        double lead = store - setpoint;
        double gap = setpoint - sensor;
        return lead * lead + gap * gap < _arrived ? _holding * setpoint - _share * lead / _inputGain : Steer(setpoint, lead, gap, low, range);
    }

    private double Steer(double setpoint, double lead, double gap, double low, double range)
    {
        double g2 = _sensorShare;
        double b = _inputGain;
        double share = _share;
        double k = _hurry;

        // The holding input's distance from the limit that would stop this move, as a share of the range.
        double spare = (_holding * setpoint - low) / range;
        if (gap * b < 0)
        {
            spare = 1 - spare;
            range = -range;
        }

        // With little to spare an overshoot is slow to undo, and with less than none a load is still pushing: take care.
        if (spare < AmpleSpare)
        {
            double lack = spare < 0 ? 1 : 1 - spare / AmpleSpare;
            share /= 1 + (MostCare - 1) * lack * lack;
        }

        // Only a load can push the lead beyond k times the gap, and there the linear law brakes harder.
        double drift = g2 * (lead + gap);
        if (lead * (k * gap - lead) > 0)
        {
            // Coasting closes some of the gap, and its slope e^q - 1 makes the surface answer the input more strongly.
            double q = lead * g2 / ((1 - g2) * BrakingShare * (spare > 0.02 ? spare : 0.02) * range * b);
            double series = 1.0 / 2 + q * (1.0 / 6 + q * (1.0 / 24 + q * (1.0 / 120)));
            gap -= lead * q * series;
            g2 += q * (1 + q * series);
        }

        return _holding * (setpoint + lead) - (share * (lead - k * gap) + k * drift) / ((1 + k * g2) * b);
    }
}
