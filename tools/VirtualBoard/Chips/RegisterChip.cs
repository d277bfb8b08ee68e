using System;

namespace Dwell.VirtualBoard.Chips;

/// <summary>Maxim's protocol: an address, with bit 7 set to write, then bytes from or to successive registers.</summary>
internal abstract class RegisterChip(Probe probe, byte[] resetValues) : SpiChip(probe, 1)
{
    protected readonly byte[] Registers = resetValues;

    public override void Transfer(SpanByte send, SpanByte receive)
    {
        Update();
        bool writing = send[0] >= 0x80;
        receive[0] = 0xFF;
        for (int i = 1; i < send.Length; i++)
        {
            int address = ((send[0] & 0x7F) + i - 1) % Registers.Length;
            receive[i] = writing ? (byte)0xFF : Registers[address];
            if (writing)
            {
                Write(address, send[i]);
            }
        }
    }

    /// <summary>Catches up with the time that has passed.</summary>
    protected abstract void Update();

    protected abstract void Write(int address, byte value);

    /// <summary>Stores a number in successive registers, high byte first.</summary>
    protected void Put(int address, int value, int bytes)
    {
        for (int i = 0; i < bytes; i++)
        {
            Registers[address + i] = (byte)(value >> (8 * (bytes - 1 - i)));
        }
    }
}
