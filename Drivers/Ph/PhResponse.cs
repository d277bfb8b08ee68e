namespace Dwell.Drivers.Ph;

/// <summary>How one probe departs from the ideal electrode.</summary>
/// <param name="offsetMillivolts">Its voltage at pH 7.</param>
/// <param name="acidSlope">Its slope below pH 7, as a share of Nernst's.</param>
/// <param name="baseSlope">The same above pH 7.</param>
public sealed class PhResponse(float offsetMillivolts, float acidSlope, float baseSlope)
{
    /// <summary>A probe beyond these is worn, dirty or in the wrong buffer.</summary>
    public const float MinSlope = 0.85f, MaxSlope = 1.05f, MaxOffsetMillivolts = 60;

    public readonly float OffsetMillivolts = offsetMillivolts, AcidSlope = acidSlope, BaseSlope = baseSlope;

    public bool SlopeIsHealthy => AcidSlope >= MinSlope && AcidSlope <= MaxSlope && BaseSlope >= MinSlope && BaseSlope <= MaxSlope;

    public bool OffsetIsHealthy => OffsetMillivolts >= -MaxOffsetMillivolts && OffsetMillivolts <= MaxOffsetMillivolts;
}
