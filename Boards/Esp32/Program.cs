using System.Device.Gpio;
using Dwell.Runtime;

namespace Dwell.Boards.Esp32;

internal static class Program
{
    public static void Main() => new Application(new Esp32Peripherals(new GpioController()), new Firmware()).Run();
}
