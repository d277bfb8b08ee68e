namespace Dwell.Drivers;

/// <summary>Why a reading cannot be used.</summary>
public enum SensorFault
{
    None,

    /// <summary>The first conversion has not finished.</summary>
    NotReady,

    /// <summary>A broken thermocouple, resistance thermometer or signal wire.</summary>
    OpenCircuit,

    ShortToGround,
    ShortToSupply,

    /// <summary>A resistance thermometer's leads touch.</summary>
    ShortCircuit,

    /// <summary>A terminal is outside the chip's supply rails.</summary>
    InputVoltage,

    UnderRange,
    OverRange,

    /// <summary>The cold junction, or the liquid around a pH probe, has no usable temperature.</summary>
    Compensation,

    /// <summary>The bus reads all zeros.</summary>
    BusLow,

    /// <summary>The bus reads all ones.</summary>
    BusHigh,

    /// <summary>The reply is not one that this chip, as configured, can give.</summary>
    BadReply,

    /// <summary>Nothing answers to the I2C address.</summary>
    NoAnswer,

    /// <summary>An I2C transfer was cut short or timed out.</summary>
    BusError,

    /// <summary>The bus or its driver threw an exception.</summary>
    DriverError,
}
