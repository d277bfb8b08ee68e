namespace Dwell.Drivers.Buses;

/// <summary>How an I2C transfer ended.</summary>
public enum I2cStatus
{
    /// <summary>Every byte was transferred.</summary>
    Done,

    /// <summary>No chip answered to the address.</summary>
    NotAcknowledged,

    /// <summary>The transfer was cut short or timed out. Another attempt may block for as long as a second.</summary>
    BusError,
}
