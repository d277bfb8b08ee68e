using System.Device.Gpio;
using Dwell.Runtime;

namespace Dwell.Boards.Stm32;

internal static class Program
{
    public static void Main() => new Application(new Stm32Peripherals(new GpioController()), new Firmware()).Run();
}
