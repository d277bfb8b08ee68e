using Dwell.VirtualBoard;

namespace nanoFramework.Hardware.Stm32;

internal sealed class GpioConfiguration
{
    public enum IOMode
    {
        AlternateFunction = 2,
    }

    public IOMode Mode { get; set; }

    public byte AlternateFunction { get; set; }
}

internal static class Configuration
{
    /// <summary>UART5's driver enable is function 7 of PC8.</summary>
    public static void ConfigurePin(int pin, GpioConfiguration configuration) =>
        Microcontroller.Current.Uart5EnableIsRouted |= pin == 40 && configuration is { Mode: GpioConfiguration.IOMode.AlternateFunction, AlternateFunction: 7 };
}
