namespace Dwell.Drivers.Ph;

/// <summary>Why a buffer was not taken into a calibration.</summary>
public enum BufferProblem
{
    None,

    /// <summary>It is neither a repeat of an earlier buffer nor far enough from it to give a slope.</summary>
    TooClose,

    /// <summary>There are three already.</summary>
    TooMany,

    /// <summary>Three buffers need one at pH 6 or below and one at pH 8 or above.</summary>
    OneSided,
}
