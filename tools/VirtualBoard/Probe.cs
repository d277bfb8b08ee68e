using Dwell.Drivers.Temperature;
using Dwell.Runtime.Io;
using In = Dwell.Runtime.Io.InputParameters;

namespace Dwell.VirtualBoard;

/// <summary>One input's sensor and front end: ideal parts, of the kinds and sizes that its settings name.</summary>
internal sealed class Probe(SensorWiring wiring, int index, float[] values)
{
    public const double RoomCelsius = 25;

    public readonly float[] Values = values;

    private const double NernstMillivoltsPerKelvin = 0.198421;

    public InputType Type => (InputType)(int)Values[In.Type];

    public long ClockMs => wiring.Circuit.ClockMs;

    public int Letter => (int)Values[In.Thermocouple];

    private InputSignal Signal => (InputSignal)(int)Values[In.Signal];

    /// <summary>The temperature of a pH probe, or of a bare thermocouple's terminals.</summary>
    private double NearbyCelsius => Values[In.CompensationInput] > 0 ? wiring[(int)Values[In.CompensationInput] - 1].Measure() : RoomCelsius;

    public bool Has(InjectedFaults fault) => index == 0 && wiring.Circuit.Has(fault);

    /// <summary>The quantity at the sensor, with the plant's noise.</summary>
    public double Measure()
    {
        if (wiring.Circuit.Plant is { } plant && index < plant.InputCount)
        {
            return plant.Read(index);
        }

        return !double.IsNaN(wiring.Ambient[index]) ? wiring.Ambient[index]
            : Type < InputType.Adc || Signal == InputSignal.Thermocouple ? RoomCelsius
            : Signal == InputSignal.Ph ? 7
            : Signal == InputSignal.Volts ? 1
            : (Values[In.ScaleLow] + Values[In.ScaleHigh]) / 2;
    }

    /// <summary>The thermocouple's voltage at terminals of this temperature.</summary>
    public double ThermocoupleMillivolts(double terminalCelsius)
    {
        Thermocouple curve = Thermocouple.Of((ThermocoupleType)Letter);
        return curve.Millivolts(Measure()) - curve.Millivolts(terminalCelsius);
    }

    /// <summary>The voltage at an ADC's terminal.</summary>
    public double Volts()
    {
        if (Has(InjectedFaults.OpenSensor | InjectedFaults.GroundedSensor))
        {
            // Bias resistors pull a broken electrode or thermocouple to the supply; any other wire falls to 0.
            return Signal >= InputSignal.Ph && Has(InjectedFaults.OpenSensor) ? 3.3 : 0;
        }

        return Signal switch
        {
            InputSignal.Current => (0.004 + 0.016 * Share()) * Values[In.Shunt],
            InputSignal.Voltage => 10 * Share() / Values[In.Divider],
            InputSignal.LiveZeroVoltage => (2 + 8 * Share()) / Values[In.Divider],
            InputSignal.Ph => (Values[In.AmplifierZero] + Values[In.AmplifierGain] * NernstMillivoltsPerKelvin * (NearbyCelsius + 273.15) * (7 - Measure())) / 1000,
            InputSignal.Thermocouple => ThermocoupleMillivolts(NearbyCelsius) / 1000,
            _ => Measure(),
        };
    }

    private double Share() => (Measure() - Values[In.ScaleLow]) / (Values[In.ScaleHigh] - Values[In.ScaleLow]);
}
