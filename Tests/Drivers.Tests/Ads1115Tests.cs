using Dwell.Drivers.Analog;
using Dwell.Drivers.Buses;

namespace Dwell.Drivers.Tests;

public sealed class Ads1115Tests : II2cDevice
{
    private static readonly double[] Ranges = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256];

    private readonly double[] pins = [1.5, 1.6, 0.25, 3.0];
    private readonly Ads1115 chip;
    private I2cStatus status;
    private byte? stuckAt;
    private int now, config = 0x8583, result, doneAt, transfers;

    public Ads1115Tests() => chip = new Ads1115(this);

    [Fact]
    public void Channels_take_turns_and_keep_their_own_range()
    {
        Ads1115Channel[] channels = [chip.Open(Ads1115Input.A3, 1), chip.Open(Ads1115Input.A2, 4), chip.Open(Ads1115Input.A0MinusA1, 5)];
        Assert.Equal(SensorFault.NotReady, channels[0].Read(now));

        Run(160, channels);

        Assert.All(channels, channel => Assert.Equal(SensorFault.None, channel.Read(now)));
        Assert.Equal([3.0, 0.25, -0.1], channels.Select(channel => Math.Round(channel.Value, 4)));
    }

    [Theory]
    [InlineData(0), InlineData(1)]
    public void Closing_a_channel_in_mid_conversion_leaves_the_other_its_own_result(int closed)
    {
        Ads1115Channel[] channels = [chip.Open(Ads1115Input.A0, 1), chip.Open(Ads1115Input.A1, 1)];
        Ads1115Channel kept = channels[1 - closed];
        Run(20, channels);

        Assert.False(chip.Close(channels[closed]));
        Run(100, kept);

        Assert.Equal(SensorFault.None, kept.Read(now));
        Assert.Equal(pins[1 - closed], kept.Value, 1e-3);
        Assert.True(chip.Close(kept));
    }

    [Fact]
    public void A_voltage_beyond_the_range_is_not_a_reading()
    {
        Ads1115Channel channel = chip.Open(Ads1115Input.A3, 2);
        Run(100, channel);

        Assert.Equal(SensorFault.OverRange, channel.Read(now));
    }

    [Theory]
    [InlineData(I2cStatus.NotAcknowledged, null, SensorFault.NoAnswer), InlineData(I2cStatus.BusError, null, SensorFault.BusError)]
    [InlineData(I2cStatus.Done, (byte)0x00, SensorFault.BusLow), InlineData(I2cStatus.Done, (byte)0xFF, SensorFault.BusHigh)]
    public void A_failed_bus_fails_every_channel_until_it_recovers(I2cStatus failure, byte? level, SensorFault expected)
    {
        Ads1115Channel[] channels = [chip.Open(Ads1115Input.A0, 1), chip.Open(Ads1115Input.A1, 1)];
        Run(200, channels);

        (status, stuckAt) = (failure, level);
        Run(100, channels);
        Assert.All(channels, channel => Assert.Equal(expected, channel.Read(now)));

        (status, stuckAt) = (I2cStatus.Done, null);
        Run(10_200, channels);
        Assert.All(channels, channel => Assert.Equal(SensorFault.None, channel.Read(now)));
    }

    [Fact]
    public void A_stuck_bus_is_tried_only_every_ten_seconds()
    {
        status = I2cStatus.BusError;
        Run(60_000, chip.Open(Ads1115Input.A0, 1));

        Assert.Equal(7, transfers);
    }

    I2cStatus II2cDevice.Write(byte[] send)
    {
        transfers++;
        Assert.Equal(1, send[0]);
        config = send[1] << 8 | send[2];
        Assert.Equal(0x8143, config & 0x81FF);
        doneAt = now + 35;
        return status;
    }

    I2cStatus II2cDevice.WriteRead(byte[] send, byte[] receive)
    {
        transfers++;
        if (now >= doneAt)
        {
            int input = config >> 12 & 7;
            double volts = input == 0 ? pins[0] - pins[1] : pins[input - 4];
            result = (int)Math.Clamp(Math.Round(volts / Ranges[config >> 9 & 7] * 32768), -32768, 32767);
        }

        int word = send[0] == 0 ? result : now >= doneAt ? config : config & 0x7FFF;
        (receive[0], receive[1]) = (stuckAt ?? (byte)(word >> 8), stuckAt ?? (byte)word);
        return status;
    }

    void IDisposable.Dispose() { }

    private void Run(int milliseconds, params Ads1115Channel[] channels)
    {
        for (int end = now + milliseconds; now < end; now += 10)
        {
            Array.ForEach(channels, channel => channel.Poll(now));
        }
    }
}
