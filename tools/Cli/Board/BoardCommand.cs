using System.CommandLine;
using System.Diagnostics;
using Dwell.Runtime;
using Dwell.Runtime.Terminal;

namespace Dwell.Cli.Board;

/// <summary><c>dwell board</c>: the firmware on a virtual board.</summary>
internal sealed class BoardCommand : Command
{
    private readonly Option<bool> _stdio = new("--stdio") { Description = "Put the console on standard input and output, and run until input ends" };
    private readonly Option<string?> _store = new("--store") { Description = "The board's flash; it need not exist yet", HelpName = "FILE" };

    public BoardCommand()
        : base("board", "Run the firmware on a virtual board.\nExample:\n  dwell board --stdio")
    {
        Options.Add(_stdio);
        Options.Add(_store);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var firmware = new Firmware();
        var link = new StreamLink(new BufferedStream(Console.OpenStandardOutput()));
        var console = new CommandConsole(firmware, link, false);
        var clock = Stopwatch.StartNew();
        void Serve(byte[] bytes, int count)
        {
            lock (link)
            {
                link.Received.EnsureCapacity(count);
                Array.ForEach(bytes[..count], link.Received.Enqueue);
                firmware.Tick(clock.ElapsedMilliseconds);
                while (console.Poll() | firmware.Work())
                {
                }

                link.Output.Flush();
            }
        }

        using var timer = new Timer(_ => Serve([], 0), null, 0, 10);
        using Stream input = Console.OpenStandardInput();
        var buffer = new byte[4096];
        for (int count; (count = input.Read(buffer)) > 0;)
        {
            Serve(buffer, count);
        }

        Serve([(byte)'\n'], 1);
        return ExitStatus.Done;
    }

    private sealed class StreamLink(Stream output) : ISerialLink
    {
        public Queue<byte> Received { get; } = new();

        public Stream Output => output;

        public int Read(byte[] buffer, int offset, int count)
        {
            int taken = 0;
            while (taken < count && Received.TryDequeue(out buffer[offset + taken]))
            {
                taken++;
            }

            return taken;
        }

        public void Write(byte[] buffer, int offset, int count) => output.Write(buffer, offset, count);
    }
}
