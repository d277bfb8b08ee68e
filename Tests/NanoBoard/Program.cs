using System;
using Dwell.Runtime.Parameters;
using Dwell.VirtualBoard;
using GC = nanoFramework.Runtime.Native.GC;

namespace Dwell.NanoBoard;

internal static class Program
{
    private static object? s_kept;

    public static void Main()
    {
        Console.WriteLine("heap " + FourLoopsBytes().ToString());
        Session.Run(line => Console.WriteLine("=" + line));
    }

    /// <summary>The heap of a running board, less that of the emulation around it.</summary>
    private static uint FourLoopsBytes()
    {
        var flash = new Flash();
        var settings = new Settings();
        s_kept = new Microcontroller(BoardModel.Stm32, new Circuit(settings), flash);
        uint free = GC.Run(false);
        s_kept = Session.FourLoops(flash, null);
        return free - GC.Run(false);
    }
}
