using System.Device.Adc;
using System.Device.I2c;
using System.Device.Spi;
using Dwell.Drivers.Buses;

namespace Dwell.Boards;

// The SPI and I2C calls take structs, which nanoCLR allocates: a few short-lived objects a transfer, and no others.

internal sealed class SpiAdapter(SpiDevice device) : ISpiDevice
{
    public void Transfer(byte[] send, byte[] receive) => device.TransferFullDuplex(send, receive);

    public void Dispose() => device.Dispose();
}

internal sealed class I2cAdapter(I2cDevice device) : II2cDevice
{
    public I2cStatus Write(byte[] send) => Translate(device.Write(send).Status);

    public I2cStatus WriteRead(byte[] send, byte[] receive) => Translate(device.WriteRead(send, receive).Status);

    public void Dispose() => device.Dispose();

    private static I2cStatus Translate(I2cTransferStatus status) =>
        status == I2cTransferStatus.FullTransfer ? I2cStatus.Done
        : status == I2cTransferStatus.SlaveAddressNotAcknowledged ? I2cStatus.NotAcknowledged
        : I2cStatus.BusError;
}

internal sealed class AdcAdapter(AdcChannel channel) : IAdcChannel
{
    public int Read() => channel.ReadValue();

    public void Dispose() => channel.Dispose();
}
