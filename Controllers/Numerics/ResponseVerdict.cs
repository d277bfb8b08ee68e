namespace Dwell.Controllers.Numerics;

/// <summary>What a stretch of data says about the way the reading answers the output.</summary>
public enum ResponseVerdict
{
    /// <summary>Nothing yet: the stretch is short, or the output has hardly moved.</summary>
    Undecided,

    /// <summary>The reading follows the output, so the data can support a model.</summary>
    Responds,

    /// <summary>The output moved and the reading did not.</summary>
    Flat,

    /// <summary>The reading moves, but not with the output: noise or a disturbance.</summary>
    Unrelated,

    /// <summary>The reading moves against the output.</summary>
    Reversed,
}
