using Dwell.VirtualBoard;
using nanoFramework.Hardware.Esp32;

namespace System.Device.Pwm;

internal sealed class PwmChannel : IDisposable
{
    private const int Parts = 10000;

    private readonly Microcontroller _chip = Microcontroller.Current;
    private readonly int _pin;
    private readonly int _timer;
    private readonly uint _steps;
    private uint _parts;

    private PwmChannel(int pin, int timer, int frequency)
    {
        _pin = pin;
        _timer = timer;
        _steps = _chip.IsEsp32 ? (_chip.Model == BoardModel.Esp32 ? 1u << 19 : 1u << 13) : frequency < 1000 ? 1000u : 100u;
        while (_chip.IsEsp32 && (long)_steps * frequency >= 80_000_000)
        {
            _steps /= 2;
        }
    }

    public double DutyCycle
    {
        get => (double)_parts / Parts;
        set
        {
            _parts = value is < 0 or > 1 ? throw new ArgumentOutOfRangeException(nameof(value)) : (uint)(value * Parts);
            Drive();
        }
    }

    /// <summary>Null for a pin that has no timer.</summary>
    public static PwmChannel? CreateFromPin(int pin, int frequency = 400, double dutyCyclePercentage = 0.5)
    {
        Microcontroller chip = Microcontroller.Current;
        for (int timer = 0; timer < 8; timer++)
        {
            // On the F769, PA11 is on TIM1 and PA6 on TIM3.
            if (chip.IsEsp32 ? chip.IsRouted(pin, DeviceFunction.PWM1 + timer * 0x200) : (pin == 11 && timer == 1) || (pin == 6 && timer == 3))
            {
                return new PwmChannel(pin, timer, frequency) { DutyCycle = dutyCyclePercentage };
            }
        }

        return null;
    }

    public void Start()
    {
        _chip.AttachTimer(_pin, _timer);
        Drive();
    }

    /// <summary>The timer runs on, and stays on the pin.</summary>
    public void Dispose()
    {
    }

    // The product has 32 bits, as in the firmware, and so overflows at low frequencies.
    private void Drive() => _chip.DriveTimer(_timer, (double)(_steps * _parts / Parts) / _steps);
}
