using Dwell.Controllers.Numerics;

namespace Dwell.Controllers.Smith;

/// <summary>1 / (1 + τ s), exact for an input that is held over each sample.</summary>
internal sealed class SampledLag
{
    /// <summary>The output at the end of the latest sample.</summary>
    public double Value;

    private readonly double _approach;
    private readonly double _meanGap;

    public SampledLag(double tauSamples)
    {
        _approach = tauSamples > 0 ? Elementary.Approach(1 / tauSamples) : 1;
        _meanGap = tauSamples * _approach;
    }

    /// <summary>Returns the output's mean over the sample, which is what a following lag or integrator takes in.</summary>
    public double Step(double input)
    {
        double gap = input - Value;
        Value += _approach * gap;
        return input - _meanGap * gap;
    }
}
