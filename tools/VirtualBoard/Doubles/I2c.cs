using Dwell.VirtualBoard;
using Dwell.VirtualBoard.Chips;
using nanoFramework.Hardware.Esp32;

namespace System.Device.I2c;

internal enum I2cBusSpeed
{
    StandardMode,
}

internal enum I2cTransferStatus
{
    FullTransfer = 1,
    ClockStretchTimeout = 2,
    SlaveAddressNotAcknowledged = 4,
}

internal readonly struct I2cTransferResult(I2cTransferStatus status)
{
    public I2cTransferStatus Status => status;
}

internal sealed class I2cConnectionSettings(int busId, int deviceAddress, I2cBusSpeed busSpeed)
{
    public int BusId => busId;

    public int DeviceAddress => deviceAddress;

    public I2cBusSpeed BusSpeed => busSpeed;
}

internal sealed class I2cDevice : IDisposable
{
    private static readonly byte[] Nothing = new byte[0];

    private readonly Microcontroller _host = Microcontroller.Current;
    private I2cChip? _chip;

    private I2cDevice(I2cConnectionSettings settings)
    {
        if (settings.BusId != 1)
        {
            throw new ArgumentException("no such bus");
        }

        if (_host.IsEsp32)
        {
            _host.RequireFree(_host.PinOf(DeviceFunction.I2C1_DATA));
            _host.RequireFree(_host.PinOf(DeviceFunction.I2C1_DATA + 1));
        }

        _chip = settings.DeviceAddress == FramChip.Address && !_host.IsEsp32
            ? new FramChip(_host.Flash)
            : new Ads1115Chip(_host.Circuit.Sensors, settings.DeviceAddress);
    }

    public static I2cDevice Create(I2cConnectionSettings settings) => new(settings);

    public I2cTransferResult Write(SpanByte buffer) => WriteRead(buffer, Nothing);

    /// <summary>A failure is a status, and leaves the old bytes in the buffer.</summary>
    public I2cTransferResult WriteRead(SpanByte writeBuffer, SpanByte readBuffer)
    {
        Circuit circuit = _host.Circuit;
        if (_chip == null || (_chip is Ads1115Chip && circuit.Has(InjectedFaults.DriverError)))
        {
            throw new InvalidOperationException();
        }

        if (circuit.Has(InjectedFaults.StuckBus))
        {
            // The call blocks every thread until it times out, and the pins stay as they are.
            circuit.Pass(_host.IsEsp32 ? 1000 : 20);
            return new I2cTransferResult(I2cTransferStatus.ClockStretchTimeout);
        }

        if (_chip is Ads1115Chip && circuit.Has(InjectedFaults.Nack))
        {
            return new I2cTransferResult(I2cTransferStatus.SlaveAddressNotAcknowledged);
        }

        _chip.Transfer(writeBuffer, readBuffer);
        return new I2cTransferResult(I2cTransferStatus.FullTransfer);
    }

    public void Dispose() => _chip = null;
}
