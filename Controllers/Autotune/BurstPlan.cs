using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Autotune;

/// <summary>
/// The shape and size of the next burst. A burst is five pulses, up, down, up, down, up, of widths ½, 1, 1, 1, ½:
/// its area and its first moment are 0, so it leaves even a double integrator where it was.
/// </summary>
internal sealed class BurstPlan
{
    public const int BinsPerPulse = 4;

    // Bit i is set if the output is up during bin i.
    private const int Pattern = 0b1100_0011_1100_0011;

    /// <summary>A response this many times the noise of one reading is ample, so the plant is not stirred any harder.</summary>
    public const double AmpleSignal = 100;

    public int BinSamples = 1;

    /// <summary>Half the distance between the two levels, percent.</summary>
    public float Amplitude;

    /// <summary>The output between bursts.</summary>
    public readonly float Rest;

    private readonly float _outputMin;
    private readonly float _outputMax;
    private readonly float _largest;
    private readonly float _movePerSample;

    public BurstPlan(AutotuneSettings settings, float output)
    {
        _outputMin = settings.OutputMin;
        _outputMax = settings.OutputMax;
        Rest = output < _outputMin ? _outputMin : output > _outputMax ? _outputMax : output;
        _largest = settings.StepPercent / 100 * (_outputMax - _outputMin);
        _movePerSample = settings.OutputRate * settings.PeriodSeconds;
        Amplitude = _largest / (OnlyWay != 0 ? 40 : 20);
        Scale(1, 4);
    }

    /// <summary>From cold, the only way that the output can move: 1 from its low limit, -1 from its high limit. Otherwise 0.</summary>
    public int OnlyWay => Rest <= _outputMin ? 1 : Rest >= _outputMax ? -1 : 0;

    public int PulseSamples => BinsPerPulse * BinSamples;

    /// <summary>The output in one bin. Next to an output limit, as from cold, both levels move inward.</summary>
    public float Level(int bin)
    {
        float span = 2 * Amplitude;
        float low = Rest + Amplitude > _outputMax ? _outputMax - span : Rest - Amplitude;
        low = low < _outputMin ? _outputMin : low;
        float high = low + span > _outputMax ? _outputMax : low + span;
        return (Pattern >> bin & 1) != 0 ? high : low;
    }

    /// <summary>Doubles the pulses while there is no model to go by. They grow slowly, as a long delay may hide a strong plant.</summary>
    /// <param name="headroom">The factor by which the last burst's swing may grow.</param>
    public void Explore(int lastBinSamples, double headroom)
    {
        BinSamples = 2 * lastBinSamples;
        Scale(1.6, headroom / 4);
    }

    /// <summary>Plans a burst of a given width whose response, by the model, is ample and within the limits.</summary>
    /// <param name="binSamples">The new width.</param>
    /// <param name="response">The response to 1 % at that width, as a multiple of the noise.</param>
    /// <param name="growth">That response as a multiple of the one at the last burst's width.</param>
    /// <param name="headroom">The factor by which the last burst's swing may grow.</param>
    public void Aim(int binSamples, double response, double growth, double headroom)
    {
        // Small pulses would measure a valve's backlash or a relay's rounding instead of the plant.
        double wanted = response * _largest > AmpleSignal ? AmpleSignal / response : _largest;
        wanted = wanted < _largest / 5 ? _largest / 5 : wanted;

        // An early model may underrate the slow response, so a wider burst is taken to swing at least twice as far.
        double leastGrowth = binSamples > BinSamples ? 2 : 0.25;
        BinSamples = binSamples;
        Scale(wanted < 3 * Amplitude ? wanted / Amplitude : 3, headroom / (growth > leastGrowth ? growth : leastGrowth));
    }

    /// <summary>The frequency of pulses of this width, radians per sample.</summary>
    public static double Frequency(int binSamples) => Elementary.Pi / (BinsPerPulse * binSamples);

    private void Scale(double wanted, double allowed)
    {
        double amplitude = Amplitude * (wanted < allowed ? wanted : allowed);

        // Levels that an output limit pushes off centre also shift the mean, and that swings the reading much further.
        double centred = Rest - _outputMin < _outputMax - Rest ? Rest - _outputMin : _outputMax - Rest;
        double offCentre = Amplitude * allowed / 4;
        if (OnlyWay == 0 && amplitude > centred && amplitude > offCentre)
        {
            amplitude = centred > offCentre ? centred : offCentre;
        }

        // Under a rate limit, an edge may take up half a bin. Longer ramps would look like lags of the plant.
        double reach = 0.25 * _movePerSample * BinSamples;
        amplitude = reach > 0 && amplitude > reach ? reach : amplitude;
        Amplitude = amplitude > _largest ? _largest : amplitude < _largest / 1000 ? _largest / 1000 : (float)amplitude;
    }
}
