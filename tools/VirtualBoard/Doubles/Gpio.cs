using Dwell.VirtualBoard;

namespace System.Device.Gpio;

internal enum PinMode
{
    InputPullUp = 2,
    Output = 3,
}

internal readonly struct PinValue(bool high)
{
    private readonly bool _high = high;

    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value._high;
}

internal sealed class GpioController
{
    private readonly Microcontroller _chip = Microcontroller.Current;

    public int PinCount => _chip.Model switch { BoardModel.Esp32 => 40, BoardModel.Esp32S3 => 49, _ => Circuit.PinCount };

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        _chip.Reserve(pinNumber);
        _chip.Detach(pinNumber);
        return new GpioPin(_chip.Circuit, pinNumber, mode);
    }

    public void ClosePin(int pinNumber)
    {
        _chip.Free(pinNumber);
        _chip.Detach(pinNumber);
    }
}

internal sealed class GpioPin(Circuit circuit, int number, PinMode mode)
{
    public void Write(PinValue value) => circuit.Drive(number, mode != PinMode.Output ? throw new InvalidOperationException() : (bool)value ? 1 : 0);

    /// <summary>The interlock is the only contact. An ESP32's output reads low whatever it drives.</summary>
    public PinValue Read() => mode == PinMode.InputPullUp && circuit.Has(InjectedFaults.OpenInterlock);
}
