using System;
using Dwell.Drivers;
using Dwell.Drivers.Analog;
using Dwell.Drivers.Buses;
using Dwell.Drivers.Conditioning;
using Dwell.Drivers.Ph;
using Dwell.Drivers.Temperature;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using In = Dwell.Runtime.Io.InputParameters;

namespace Dwell.Runtime.Io;

/// <summary>One input that is in use: its device, its chain of drivers, and the reading that it keeps current.</summary>
internal sealed class InputChannel(ParameterBlock block, Reading reading)
{
    // Inputs take their turns this far apart, so that one tick seldom reads two.
    private const int StaggerMs = 10;

    public readonly ParameterBlock Block = block;
    public readonly float[] Values = block.Values;
    public readonly Reading Reading = reading;

    /// <summary>Null when the device did not open.</summary>
    public ConditionedSensor? Sensor;

    public PhProbe? Probe;
    public long DueMs;
    public long IntervalMs;

    /// <summary>The next input in use.</summary>
    public InputChannel? Next;

    private IDisposable? _device;
    private Ads1115? _chip;
    private Ads1115Channel? _chipChannel;

    public static SignalRange RangeOf(float[] values) => In.SignalOf(values) switch
    {
        InputSignal.Current => SignalRange.Current(),
        InputSignal.Voltage => SignalRange.Voltage(values[In.BrokenBelow]),
        _ => SignalRange.LiveZeroVoltage(),
    };

    public static float SignalPerVolt(float[] values) => In.SignalOf(values) == InputSignal.Current ? 1000 / values[In.Shunt] : values[In.Divider];

    /// <param name="peripherals">The board.</param>
    /// <param name="readings">Every input's reading, for compensation.</param>
    /// <param name="nowMs">The uptime.</param>
    public void Open(IPeripherals peripherals, Reading[] readings, long nowMs)
    {
        DueMs = nowMs - nowMs % 100 + Block.Number * StaggerMs;
        try
        {
            Sensor = new ConditionedSensor(Interpret(OpenConverter(peripherals, Values), Values, readings));
            Tune();
        }
        catch (Exception)
        {
            Close();
            Report(SensorFault.DriverError);
        }
    }

    /// <summary>Takes up the settings that need no fresh start.</summary>
    public void Tune()
    {
        float[] values = Values;
        ConditionedSensor sensor = Sensor!;
        IntervalMs = WiringParameters.Milliseconds(values[In.Interval]);
        sensor.Gain = values[In.Gain];
        sensor.Offset = values[In.Offset];
        sensor.GraceMs = WiringParameters.Milliseconds(values[In.Grace]);
        sensor.WaivesUnderRange = values[In.WaiveUnder] != 0;
        sensor.Spikes = values[In.Spike] > 0 ? new SpikeRejector(values[In.Spike]) : null;
        sensor.Filter = values[In.Filter] > 0 ? new LowPassFilter(values[In.Filter]) : null;
        sensor.Spikes?.Reset(sensor.Value);
        sensor.Filter?.Reset(sensor.Value);
        Probe?.Response = new PhResponse(values[In.PhOffset], values[In.PhAcidSlope] / 100, values[In.PhBaseSlope] / 100);
    }

    public void Close()
    {
        if (_chipChannel == null || _chip!.Close(_chipChannel))
        {
            Devices.Release(_device);
        }

        _device = null;
        _chip = null;
        _chipChannel = null;
        Sensor = null;
        Values[In.Errors] = 0;
        Report(SensorFault.NotReady);
    }

    /// <summary>After a read that failed, was bridged or gave a value too large to use.</summary>
    public void Reject(SensorFault fault, int nowMs)
    {
        Values[In.Errors] = Sensor!.FaultyReadings;

        // Over a fault that is being bridged, the reading just grows older.
        if (fault != SensorFault.None || Sensor.GoodAtMs == nowMs)
        {
            Report(fault == SensorFault.None ? SensorFault.OverRange : fault);
        }
    }

    /// <summary>After the first good reading since there was none.</summary>
    public void Recover()
    {
        Values[In.Fault] = 0;
        Reading.Fault = Fault.None;
        Reading.Valid = true;
    }

    private void Report(SensorFault fault)
    {
        float[] values = Values;
        values[In.Value] = values[In.Raw] = float.NaN;
        values[In.Fault] = (int)fault;
        Reading.Valid = false;
        Reading.Fault = fault switch
        {
            SensorFault.NotReady => Fault.None,
            SensorFault.OpenCircuit => Fault.SensorOpen,
            <= SensorFault.InputVoltage => Fault.SensorShort,
            <= SensorFault.OverRange => Fault.SensorRange,
            SensorFault.Compensation or SensorFault.DriverError => Fault.SensorFailed,
            _ => Fault.SensorBus,
        };
    }

    private Sensor OpenConverter(IPeripherals peripherals, float[] values)
    {
        BoardDescription board = peripherals.Board;
        InputType type = In.TypeOf(values);
        int pin = In.PinOf(values, Block.Number, board);
        if (type == InputType.Adc)
        {
            IAdcChannel adc = peripherals.OpenAdc(pin);
            _device = adc;
            return new OnChipAdc(adc, board.AdcMillivolts, board.AdcMinMillivolts, board.AdcMaxMillivolts);
        }

        BusDescription bus = In.BusOf(values, board)!;
        if (type == InputType.Ads1115)
        {
            FindAds1115(peripherals, bus, values[In.Address]);
            return _chipChannel = _chip!.Open((Ads1115Input)(int)values[In.Channel], (int)values[In.Range]);
        }

        ISpiDevice spi = peripherals.OpenSpi(bus.Number, pin, In.SpiModeOf(type));
        _device = spi;
        var letter = (ThermocoupleType)(int)values[In.Thermocouple];
        bool fifty = values[In.Mains] == 0;
        return type == InputType.Max31855 ? new Max31855(spi, letter, (FaultWaiver)(int)(values[In.WaiveGround] + 2 * values[In.WaiveSupply]))
            : type == InputType.Max31856 ? new Max31856(spi, letter, fifty)
            : new Max31865(spi, In.NominalOhms(values), In.ReferenceOhms(values), (int)values[In.RtdWires], values[In.RtdLead], fifty);
    }

    /// <summary>Joins the chip that another input has opened, or opens it. A new input is at the head of the list.</summary>
    private void FindAds1115(IPeripherals peripherals, BusDescription bus, float address)
    {
        for (InputChannel? other = Next; other != null; other = other.Next)
        {
            float[] values = other.Values;
            if (other._chip != null && values[In.Address] == address && In.BusOf(values, peripherals.Board) == bus)
            {
                _device = other._device;
                _chip = other._chip;
                return;
            }
        }

        II2cDevice i2c = peripherals.OpenI2c(bus.Number, (int)address);
        _device = i2c;
        _chip = new Ads1115(i2c);
    }

    private Sensor Interpret(Sensor converter, float[] values, Reading[] readings)
    {
        InputSignal signal = In.SignalOf(values);
        if (signal < InputSignal.Ph)
        {
            return signal == InputSignal.Volts ? converter
                : new Transmitter(converter, RangeOf(values), SignalPerVolt(values), values[In.ScaleLow], values[In.ScaleHigh]);
        }

        int source = In.CompensatorOf(values);
        Sensor thermometer = source == 0 ? new FixedValue(values[In.CompensationFixed]) : new CompensationLink(readings[source - 1]);
        return signal == InputSignal.Thermocouple
            ? new BareThermocouple(converter, (ThermocoupleType)(int)values[In.Thermocouple], thermometer)
            : Probe = new PhProbe(converter, values[In.AmplifierZero], values[In.AmplifierGain], thermometer, new PhResponse(0, 1, 1));
    }
}
