namespace Dwell.Controllers.Autotune;

/// <summary>What an autotune is doing.</summary>
public enum AutotunePhase
{
    /// <summary>Holding the output to measure the noise.</summary>
    Listening,

    /// <summary>Sending a burst of pulses.</summary>
    Pulsing,

    /// <summary>Holding the output while a model is fitted.</summary>
    Fitting,

    /// <summary>Holding the output until the reading has moved off a limit, or the last burst has died away.</summary>
    Resting,

    Done,
    Failed,
}
