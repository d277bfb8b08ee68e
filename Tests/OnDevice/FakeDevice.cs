using System;
using Dwell.Drivers.Buses;

namespace Dwell.OnDevice;

/// <summary>A chip that gives the reply it is told to, or a pin that keeps its level. The suite touches no real pin.</summary>
internal sealed class FakeDevice : ISpiDevice, II2cDevice, IAdcChannel, IDigitalOutput, IPwmOutput
{
    public byte[] Reply = [];
    public int Level;

    private byte[] _configuration = [];

    public int Steps => 100;

    public void Transfer(byte[] send, byte[] receive) => Array.Copy(Reply, receive, receive.Length);

    public I2cStatus Write(byte[] send)
    {
        _configuration = [send[1], send[2]];
        return I2cStatus.Done;
    }

    public I2cStatus WriteRead(byte[] send, byte[] receive)
    {
        Array.Copy(send[0] == 0 ? Reply : _configuration, receive, 2);
        return I2cStatus.Done;
    }

    public int Read() => Level;

    public void Write(bool high) => Level = high ? Steps : 0;

    public void Write(int steps) => Level = steps;

    public void Dispose()
    {
    }
}
