namespace Dwell.Controllers;

/// <summary>What every law is told. A law copies what it needs and keeps no reference to its settings.</summary>
public abstract class LawSettings
{
    /// <summary>Sample time, above 0.</summary>
    public float PeriodSeconds = 1;

    /// <summary>Lowest output, percent.</summary>
    public float OutputMin;

    /// <summary>Highest output, percent, above <see cref="OutputMin"/>.</summary>
    public float OutputMax = 100;
}
