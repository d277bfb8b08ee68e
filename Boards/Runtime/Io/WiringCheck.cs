using Dwell.Drivers.Analog;
using Dwell.Drivers.Temperature;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Text;
using In = Dwell.Runtime.Io.InputParameters;
using Out = Dwell.Runtime.Io.OutputParameters;

namespace Dwell.Runtime.Io;

/// <summary>Judges whether a board can be wired as a change would have it. It opens nothing.</summary>
internal sealed class WiringCheck(Settings settings, Change change, BoardDescription board)
{
    /// <summary>Who has which pin, after <see cref="Run"/>.</summary>
    public readonly PinPlan Pins = new(board);

    public Refusal? Run()
    {
        for (int use = WiringParameters.Relay; use <= WiringParameters.Interlock; use += 2)
        {
            float[] values = change.Values(settings.Board);
            int pin = WiringParameters.PinOf(values, use, board);
            string name = settings.Board.Describe(use + 1)!.Name;

            // A board may lack a relay or a heartbeat, but an interlock that was asked for is never left out.
            if ((pin >= 0 || (use == WiringParameters.Interlock && values[use] != 0)) && Pins.Claim(pin, PinUse.Switch, name) is { } problem)
            {
                return Refusal.Conflict(name + ": " + problem);
            }
        }

        foreach (ParameterBlock block in settings.Blocks)
        {
            float[] values = change.Values(block);
            string? problem = block.Scope == Scope.Loop ? Output(block, values) : block.Scope == Scope.Input ? Input(block, values) : null;
            if (problem != null)
            {
                return Refusal.Conflict(block.Prefix.TrimEnd('.') + ": " + problem);
            }
        }

        return null;
    }

    private static string? OutputSettings(OutputType type, float[] values)
    {
        float most = values[Out.PumpMaxFlow];
        bool pump = type is OutputType.Pump or OutputType.PwmPump;
        return type == OutputType.Analog && values[Out.AnalogLow] >= values[Out.AnalogHigh] ? "out.analog.low must be below out.analog.high"
            : pump && (most == 0 || values[Out.PumpFullFlow] > most) ? "pump.flow.max must be above 0 and at least pump.flow.full"
            : pump && values[Out.PumpDelay] >= values[Out.Cycle] ? "pump.delay must be below out.cycle"
            : type != OutputType.PwmPump ? null
            : values[Out.PumpMinFlow] >= Out.MidFlow(values) || Out.MidFlow(values) >= most ? "pump.flow.min, mid and max must rise in that order"
            : values[Out.PumpDeadBand] == 100 || (values[Out.PumpDeadBand] == 0 && values[Out.PumpMinFlow] > 0)
                ? "pump.deadband must be below 100, and above 0 if there is a pump.flow.min"
            : null;
    }

    private string? Output(ParameterBlock block, float[] values)
    {
        OutputType type = Out.TypeOf(values);
        int pin = Out.PinOf(values, block.Number, board);
        return type == OutputType.None ? null
            : Pins.Claim(pin, type >= OutputType.Pwm ? PinUse.Pwm : PinUse.Switch, block.Prefix + "out.pin")
                ?? (type >= OutputType.Pwm ? Pwm(block.Number, pin, values[Out.Frequency]) : null)
                ?? OutputSettings(type, values);
    }

    private string? Pwm(int number, int pin, float hertz)
    {
        int count = 1;
        for (int earlier = 1; earlier < number; earlier++)
        {
            float[] other = change.Values(settings.Loop(earlier));
            if (Out.TypeOf(other) >= OutputType.Pwm)
            {
                count++;
                if (other[Out.Frequency] != hertz && board.PwmTimerOf(Out.PinOf(other, earlier, board)) == board.PwmTimerOf(pin))
                {
                    return "its pin shares a timer with that of loop" + earlier.ToString() + ", so they need the same out.frequency";
                }
            }
        }

        return count > board.MaxPwmOutputs ? "the board has only " + board.MaxPwmOutputs.ToString() + " PWM outputs"
            : hertz < board.MinPwmHertz || hertz > board.MaxPwmHertz
                ? "the board's PWM runs at " + board.MinPwmHertz.ToString() + " to " + board.MaxPwmHertz.ToString() + " Hz"
            : null;
    }

    private string? Input(ParameterBlock block, float[] values)
    {
        InputType type = In.TypeOf(values);
        if (type == InputType.None)
        {
            return null;
        }

        return (type == InputType.Adc ? null : Bus(block.Number, type, values))
            ?? (type == InputType.Ads1115 ? null
                : Pins.Claim(In.PinOf(values, block.Number, board), type == InputType.Adc ? PinUse.Adc : PinUse.ChipSelect, block.Prefix + "pin"))
            ?? (values[In.Gain] == 0 ? "cal.gain must not be 0"
                : type == InputType.Max31855 && values[In.Thermocouple] == (int)ThermocoupleType.B ? "there is no MAX31855 for type B; use a max31856"
                : type == InputType.Max31865 && In.ReferenceOhms(values) < 1.5f * In.NominalOhms(values) ? "rtd.ref is too small for this sensor"
                : Signal(block.Number, type == InputType.Adc, values));
    }

    private string? Bus(int number, InputType type, float[] values)
    {
        bool i2c = type == InputType.Ads1115;
        string name = i2c ? "I2C bus" : "SPI bus";
        if (In.BusOf(values, board) is not { } bus)
        {
            return "the board has no " + name + (values[In.Bus] == 0 ? "" : " " + NumberText.ToText(values[In.Bus]));
        }

        name += " " + bus.Number.ToString();
        int chips = 1;
        for (int earlier = 1; earlier < number; earlier++)
        {
            float[] other = change.Values(settings.Input(earlier));
            InputType otherType = In.TypeOf(other);
            if (otherType is InputType.None or InputType.Adc || (otherType == InputType.Ads1115) != i2c || In.BusOf(other, board) != bus)
            {
                continue;
            }

            string? problem = i2c
                ? other[In.Address] == values[In.Address] && other[In.Channel] == values[In.Channel] ? "in" + earlier.ToString() + " has that address and channel" : null
                : board.SpiModeIsPerBus && In.SpiModeOf(type) != In.SpiModeOf(otherType)
                    ? "on this board a max31855 cannot share " + name + " with a max31856 or max31865; choose another bus"
                : ++chips > board.MaxDevicesPerSpiBus ? name + " takes only " + board.MaxDevicesPerSpiBus.ToString() + " chips; choose another bus"
                : null;
            if (problem != null)
            {
                return problem;
            }
        }

        foreach (int pin in bus.Pins)
        {
            if (Pins.Claim(pin, PinUse.Bus, name) is { } problem)
            {
                return problem;
            }
        }

        return null;
    }

    private string? Signal(int number, bool onChip, float[] values)
    {
        InputSignal signal = In.SignalOf(values);
        if (signal >= InputSignal.Ph)
        {
            float gain = values[In.AmplifierGain];
            return signal == InputSignal.Thermocouple && onChip ? "the board's ADC cannot resolve a thermocouple; use an ads1115 or a MAX converter"
                : signal == InputSignal.Ph && gain > -0.01f && gain < 0.01f ? "amp.gain must be at least 0.01 either side of 0"
                : Compensation(number, In.CompensatorOf(values));
        }

        if (signal == InputSignal.Volts)
        {
            return null;
        }

        // The converter must see the levels at which the signal counts as failed.
        SignalRange range = InputChannel.RangeOf(values);
        float perVolt = InputChannel.SignalPerVolt(values);
        float lowest = onChip ? board.AdcMinMillivolts / 1000f : 0;
        float highest = onChip ? board.AdcMaxMillivolts / 1000f : Ads1115.FullScaleVolts((int)values[In.Range]);
        return values[In.ScaleLow] == values[In.ScaleHigh] ? "scale.low and scale.high must differ"
            : range.OverAbove > highest * perVolt || (range.BrokenBelow > 0 && range.BrokenBelow <= lowest * perVolt)
                ? "with this " + (signal == InputSignal.Current ? "shunt" : "divider") + " the signal does not fit the converter's "
                    + NumberText.ToText(lowest) + " to " + NumberText.ToText(highest) + " V"
            : null;
    }

    private string? Compensation(int number, int source)
    {
        if (source == 0)
        {
            return null;
        }

        float[] values = change.Values(settings.Input(source));
        return source == number || In.TypeOf(values) == InputType.None || In.SignalOf(values) == InputSignal.Ph || In.CompensatorOf(values) != 0
            ? "comp.input must be another input that measures temperature and has no comp.input itself"
            : null;
    }
}
