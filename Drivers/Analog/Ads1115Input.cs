namespace Dwell.Drivers.Analog;

/// <summary>What an ADS1115 measures, numbered as its multiplexer is.</summary>
public enum Ads1115Input
{
    A0MinusA1,
    A0MinusA3,
    A1MinusA3,
    A2MinusA3,
    A0,
    A1,
    A2,
    A3,
}
