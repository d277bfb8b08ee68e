using System.Collections;
using System.Device.Gpio;
using Dwell.Drivers.Buses;

namespace Dwell.Boards;

/// <summary>
/// The GPIO pins. A closed pin floats, and opening one on an ESP32 blips its pull-up, so a pin that has been an output
/// stays open and low until something else needs it.
/// </summary>
internal sealed class PinBank(GpioController controller)
{
    private readonly ArrayList _open = new();

    public IDigitalOutput HoldLow(int number)
    {
        Pin? pin = Find(number);
        if (pin == null)
        {
            _open.Add(pin = new Pin(number, controller.OpenPin(number, PinMode.Output)));
        }

        pin.Write(false);
        return pin;
    }

    public IDigitalInput OpenInput(int number)
    {
        Release(number);
        return new Input(controller, number, controller.OpenPin(number, PinMode.InputPullUp));
    }

    /// <summary>Frees a pin that is being held low, for a bus, the ADC or PWM.</summary>
    public void Release(int number)
    {
        if (Find(number) is { } pin)
        {
            _open.Remove(pin);

            // Disposing the pin instead would leave it in the controller's list for ever.
            controller.ClosePin(number);
        }
    }

    private Pin? Find(int number)
    {
        foreach (Pin pin in _open)
        {
            if (pin.Number == number)
            {
                return pin;
            }
        }

        return null;
    }

    private sealed class Pin(int number, GpioPin pin) : IDigitalOutput
    {
        public readonly int Number = number;

        public void Write(bool high) => pin.Write(high);

        public void Dispose() => Write(false);
    }

    private sealed class Input(GpioController controller, int number, GpioPin pin) : IDigitalInput
    {
        public bool Read() => (bool)pin.Read();

        public void Dispose() => controller.ClosePin(number);
    }
}
