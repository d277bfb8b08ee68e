using System;

namespace Dwell.VirtualBoard.Chips;

/// <summary>The MB85RC256V: two address bytes, then any number of bytes in or out, with no write cycle to wait for.</summary>
internal sealed class FramChip(Flash flash) : I2cChip
{
    public const int Address = 0x50;

    public override void Transfer(SpanByte send, SpanByte receive)
    {
        int offset = (send[0] << 8 | send[1]) % flash.Bytes.Length;
        var data = new byte[send.Length - 2];
        for (int i = 0; i < data.Length; i++)
        {
            data[i] = send[i + 2];
        }

        if (data.Length > 0)
        {
            flash.Write(offset, data, data.Length);
        }

        for (int i = 0; i < receive.Length; i++)
        {
            receive[i] = flash.Bytes[(offset + i) % flash.Bytes.Length];
        }
    }
}
