using System.IO.Ports;
using Dwell.Runtime;

namespace Dwell.Boards;

/// <summary>A serial port, through the only calls that neither allocate nor hold up another thread.</summary>
internal sealed class UartLink : ISerialLink
{
    // Native memory, not the managed heap. At 115200 baud it lasts 89 ms, while the service thread sends on the other port.
    private const int ReceiveBufferBytes = 1024;

    private readonly SerialPort _port;

    public UartLink(SerialPort port, int baudRate, Parity parity, StopBits stopBits)
    {
        _port = port;
        port.BaudRate = baudRate;
        port.Parity = parity;
        port.StopBits = stopBits;
        port.ReadBufferSize = ReceiveBufferBytes;
        port.Open();
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        // The port's Read waits until it has the whole count.
        int waiting = _port.BytesToRead;
        return waiting == 0 ? 0 : _port.Read(buffer, offset, waiting < count ? waiting : count);
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        // An STM32 would wait for ever for the end of an empty transfer.
        if (count > 0)
        {
            _port.Write(buffer, offset, count);
        }
    }
}
