using System;
using Dwell.Runtime;
using Dwell.Runtime.Terminal;
using GC = nanoFramework.Runtime.Native.GC;

namespace Dwell.Nano;

/// <summary>Prints whether each law's steps, the loops around them and streaming allocate.</summary>
internal static class AllocationJob
{
    private const int FreeBytes = 6000;
    private const int Steps = 4 * FreeBytes / 12;

    private static object? s_kept;

    public static void Main() => Job.Run(Allocations);

    private static void Allocations()
    {
        foreach (string name in LawCases.All)
        {
            var recording = new Recording(name);
            Report(name, Steps / recording.Readings.Length + 1, recording.Replay);
        }

        var board = new FourLoops(100);
        var link = new Script("stream on 1 4\n");
        var console = new CommandConsole(board.Firmware, link, true);
        Report("four-loops", Steps, () => board.Firmware.Tick(board.Next()));
        Report("stream", Steps, () =>
        {
            board.Firmware.Tick(board.Next());
            console.Poll();
        });
        Console.WriteLine("running " + (board.AllRunning && link.Lines >= Steps ? "yes" : "no"));
        Report("planted", Steps, () => s_kept = "a literal");
    }

    /// <summary>With the heap all but full, the smallest allocation per step forces a collection, which kills a weakly held object.</summary>
    private static void Report(string name, int repeats, Action step)
    {
        for (int i = 0; i < 30 && i < repeats; i++)
        {
            step();
        }

        // Small pieces, because a large allocation that fails would compact the heap.
        var ballast = new System.Collections.ArrayList { Capacity = 20_000 };
        for (uint pieces = GC.Run(false) / 4200; pieces > 16; pieces--)
        {
            ballast.Add(new byte[4096]);
        }

        while (GC.Run(false) > FreeBytes)
        {
            ballast.Add(new byte[512]);
        }

        WeakReference canary = Canary();
        for (int i = 0; i < repeats; i++)
        {
            step();
        }

        bool collected = !canary.IsAlive;
        ballast.Clear();
        Console.WriteLine("allocates " + name + (collected ? " yes" : " no"));
    }

    private static WeakReference Canary() => new(new object());

    private sealed class Script(string text) : ISerialLink
    {
        public int Lines;

        private int _sent;

        public int Read(byte[] buffer, int offset, int count)
        {
            if (_sent == text.Length)
            {
                return 0;
            }

            buffer[offset] = (byte)text[_sent++];
            return 1;
        }

        public void Write(byte[] buffer, int offset, int count) => Lines++;
    }
}
