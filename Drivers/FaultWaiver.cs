using System;

namespace Dwell.Drivers;

/// <summary>The flags of a MAX31855 that an installation may choose to read through. An open circuit is never among them.</summary>
[Flags]
public enum FaultWaiver
{
    None = 0,

    /// <summary>For a grounded junction, or insulation that conducts when hot.</summary>
    ShortToGround = 1,

    ShortToSupply = 2,
}
