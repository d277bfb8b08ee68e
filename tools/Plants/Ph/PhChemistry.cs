namespace Dwell.Plants.Ph;

/// <summary>What a <see cref="PhTank"/> is fed and dosed with. Each is a set of defaults for the same parameters.</summary>
public enum PhChemistry
{
    /// <summary>Caustic soda into acetic acid: the tank of Kim et al.</summary>
    Acetic,

    /// <summary>Caustic soda into hydrochloric acid.</summary>
    StrongAcid,

    /// <summary>Hydrochloric acid into ammonia.</summary>
    Ammonia,

    /// <summary>Hydrochloric acid into caustic water that holds carbonate.</summary>
    Carbonate,
}
