using System;

namespace Dwell.VirtualBoard.Chips;

internal abstract class I2cChip
{
    /// <summary>A write, then a read after a repeated start unless <paramref name="receive"/> is empty.</summary>
    public abstract void Transfer(SpanByte send, SpanByte receive);
}
