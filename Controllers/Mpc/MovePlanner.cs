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
internal sealed class MovePlanner(MpcModel model)
{
    /// <summary>The share of the braking power that the plan counts on. The rest is left to the feedback.</summary>
    private const double BrakingShare = 0.85;

    // With less than this share of the output range left for braking a move ends more slowly, by up to this factor.
    private const double AmpleSpare = 0.25;
    private const double MostCare = 3.2;

    public double Store;
    public double Sensor;

    private double _share;
    private double _hurry;

    /// <summary>Makes the end of a move two lags with this pole, or the sensor's own where that is faster.</summary>
    public void Place(double pole)
    {
        double p2 = model.SensorPole;
        _share = 1 - pole;
        _hurry = p2 > pole ? (p2 / pole - 1) / (1 - p2) : 0;
    }

    /// <summary>Moves the plan on by the input that it really got.</summary>
    public void Advance(double input)
    {
        Store = model.StorePole * Store + model.InputGain * input;
        Sensor = Store + model.SensorPole * (Sensor - Store);
    }

    /// <summary>The next input, not yet limited. In the long run the input can go from low to high.</summary>
    public double Next(double setpoint, double low, double high)
    {
        double loss = 1 - model.StorePole;
        double g2 = 1 - model.SensorPole;
        double b = model.InputGain;
        double lead = Store - setpoint;
        double gap = setpoint - Sensor;

        // The input's distance from the limit that would stop this move, as a share of its range.
        double holding = loss * setpoint / b;
        double spare = (gap * b > 0 ? holding - low : high - holding) / (high - low);

        // With little to spare an overshoot is slow to undo, and with less than none a load is still pushing: take care.
        double lack = spare > AmpleSpare ? 0 : spare < 0 ? 1 : 1 - spare / AmpleSpare;
        double care = 1 / (1 + (MostCare - 1) * lack * lack);

        double coast = 0;
        double coastSlope = 0;
        if (lead * gap > 0)
        {
            double braking = BrakingShare * (spare > 0.02 ? spare : 0.02) * (high - low) * (gap * b > 0 ? b : -b);
            double reach = braking * (1 - g2) / g2;
            double q = lead / reach;
            coastSlope = q * (1 + q * (1.0 / 2 + q * (1.0 / 6 + q * (1.0 / 24))));
            coast = lead * q * (1.0 / 2 + q * (1.0 / 6 + q * (1.0 / 24 + q * (1.0 / 120))));
        }

        double k = _hurry;
        double surface = lead + k * (coast - gap);
        double change = -(care * _share * surface + k * g2 * (lead + gap)) / (1 + k * (coastSlope + g2));
        return (change + loss * Store) / b;
    }
}
