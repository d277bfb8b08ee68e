using Dwell.Drivers.Buses;

namespace Dwell.Runtime.Io;

/// <summary>
/// What a board supplies so that the firmware can reach its sensors and outputs. Only combinations that
/// <see cref="Board"/> allows are opened. Any method may throw; the firmware turns that into a named fault.
/// A device is disposed before its pin is opened again.
/// </summary>
public interface IPeripherals
{
    BoardDescription Board { get; }

    /// <summary>
    /// Opens a chip in SPI mode 0 or 1, at a clock of 5 MHz or less. Where a bus has one mode for all its chips,
    /// all of them are disposed before it is opened in another mode.
    /// </summary>
    ISpiDevice OpenSpi(int bus, int chipSelectPin, int mode);

    /// <summary>Opens a 7-bit address. Each address is opened once, however many inputs share the chip.</summary>
    II2cDevice OpenI2c(int bus, int address);

    IDigitalOutput OpenOutput(int pin);

    /// <summary>Opens an input with its pull-up on.</summary>
    IDigitalInput OpenInput(int pin);

    IAdcChannel OpenAdc(int pin);

    IPwmOutput OpenPwm(int pin, int frequencyHertz);
}
