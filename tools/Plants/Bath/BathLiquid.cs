namespace Dwell.Plants.Bath;

/// <summary>What an <see cref="RcaBath"/> is filled with.</summary>
public enum BathLiquid
{
    /// <summary>Sulphuric acid and hydrogen peroxide, 5:1.</summary>
    Spm,

    /// <summary>Ammonia, hydrogen peroxide and water, 1:1:5 (SC-1).</summary>
    Apm,

    /// <summary>Hydrochloric acid, hydrogen peroxide and water, 1:1:5 (SC-2).</summary>
    Hpm,

    Water,
}
