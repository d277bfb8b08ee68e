namespace Dwell.Runtime.Loops;

/// <summary>How the law comes by the output on its next sample in auto.</summary>
internal enum Handover
{
    FromOff,
    FromOperator,
    FromOtherLaw,
    Done,
}
