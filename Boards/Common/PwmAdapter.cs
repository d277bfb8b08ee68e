using System;
using System.Device.Pwm;
using Dwell.Drivers.Buses;

namespace Dwell.Boards;

/// <summary>A PWM pin. It is never stopped, because on an ESP32 stopping one channel freezes the duty of all the others.</summary>
internal sealed class PwmAdapter : IPwmOutput
{
    /// <summary>The library cuts a duty down to a whole number of these parts.</summary>
    public const int MostSteps = 10000;

    private readonly Peripherals _board;
    private readonly PwmChannel _channel;
    private readonly int _pin;

    public PwmAdapter(Peripherals board, int pin, int frequencyHertz, int steps)
    {
        _board = board;
        _pin = pin;
        Steps = steps;

        // Without the 0 it would start at half power.
        _channel = PwmChannel.CreateFromPin(pin, frequencyHertz, 0) ?? throw new InvalidOperationException();
        _channel.Start();
    }

    public int Steps { get; }

    // The library rounds down twice, to parts and then to the timer's steps. So this rounds up, and adds half a part.
    public void Write(int steps) => _channel.DutyCycle = steps >= Steps ? 1 : ((steps * MostSteps + Steps - 1) / Steps + 0.5) / MostSteps;

    /// <summary>Disposing a channel neither stops it nor takes its timer off the pin.</summary>
    public void Dispose()
    {
        Write(0);
        _channel.Dispose();
        _board.ReclaimFromPwm(_pin);
    }
}
