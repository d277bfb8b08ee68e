using System;
using Dwell.Runtime;
using Dwell.Runtime.Terminal;
using GC = nanoFramework.Runtime.Native.GC;

namespace Dwell.Nano;

/// <summary>Prints whether each law's steps, the loops around them and streaming allocate.</summary>
internal static class AllocationJob
{
    private const int FreeBytes = 60_000;
    private const int Steps = 2 * FreeBytes / 12;

    private static object? s_kept;
    private static object? s_ballast;

    public static void Main() => Job.Run(Allocations);

    private static void Allocations()
    {
        s_ballast = Fill(3_000_000, 4096);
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

        object? lasting = s_ballast;
        s_ballast = new Link(lasting, Fill(FreeBytes, 0));
        WeakReference canary = Canary();
        for (int i = 0; i < repeats; i++)
        {
            step();
        }

        bool collected = !canary.IsAlive;
        s_ballast = lasting;
        Console.WriteLine("allocates " + name + (collected ? " yes" : " no"));
    }

    /// <summary>Takes up heap, in pieces that fit its holes: an allocation that fails starts a compaction, which a 64-bit nanoCLR does not survive.</summary>
    private static Link? Fill(uint freeBytes, int pieceBytes)
    {
        Link? chain = null;
        for (uint free; (free = GC.Run(false)) > freeBytes;)
        {
            for (long pieces = (free - freeBytes) / (2 * pieceBytes + 100) + 1; pieces > 0; pieces--)
            {
                chain = new Link(chain, pieceBytes == 0 ? null : new byte[pieceBytes]);
            }
        }

        return chain;
    }

    private static WeakReference Canary() => new(new object());

    private sealed class Link(object? first, object? second)
    {
        public readonly object? First = first, Second = second;
    }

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
