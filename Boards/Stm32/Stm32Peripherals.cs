using System;
using System.Device.Gpio;
using System.IO.Ports;
using Dwell.Runtime.Storage;
using nanoFramework.Hardware.Stm32;

namespace Dwell.Boards.Stm32;

/// <summary>The STM32F769I Discovery. nanoCLR gives it no flash for settings, so they go to a memory chip on I2C.</summary>
internal sealed class Stm32Peripherals(GpioController controller) : Peripherals(controller, new F769Pins())
{
    private const byte Uart5EnableFunction = 7;

    public override long ClockMs => Environment.TickCount64;

    protected override int PwmSteps => 1000;

    public override SerialPort CreateConsolePort() => new("COM6");

    /// <summary>The UART must switch the driver itself, because Write returns before the last byte has left.</summary>
    public override SerialPort CreateModbusPort()
    {
        Configuration.ConfigurePin(
            F769Pins.ModbusEnable, new GpioConfiguration { Mode = GpioConfiguration.IOMode.AlternateFunction, AlternateFunction = Uart5EnableFunction });
        return new SerialPort("COM5");
    }

    public override IStorage OpenStorage() => new I2cStorage(OpenI2c(F769Pins.StoreBus, I2cStorage.DefaultAddress));

    protected override int AdcChannelOf(int pin) => F769Pins.AdcChannelOf(pin);
}
