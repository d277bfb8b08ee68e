using Dwell.Plants.Benchmarks;
using Dwell.Runtime;
using Dwell.Runtime.Text;
using Dwell.VirtualBoard;

namespace Dwell.NanoBoard;

internal delegate void LinePrinter(string line);

/// <summary>A terminal session with a virtual board, to be the same on the desktop and on nanoCLR.</summary>
internal sealed class Session(LinePrinter print) : ISerialLink
{
    private string _typed = "";
    private int _taken;

    /// <summary>Four thermocouples, four SSRs, and the predictive law with a long delay in each loop.</summary>
    public static Board FourLoops(Flash flash, ISerialLink? console)
    {
        var board = new Board(BoardModel.Esp32S3, flash, console);
        for (int number = 1; number <= 4; number++)
        {
            string input = "in" + number.ToString() + ".";
            string loop = " loop" + number.ToString() + ".";
            board.Set(input + "type max31855 " + input + (number == 4 ? "bus 2" : "bus 1") + loop + "out.type ssr" + loop + "law mpc" + loop + "period 0.25"
                + loop + "model.gain 2" + loop + "model.tau1 120" + loop + "model.tau2 15" + loop + "model.delay 100" + loop + "sp 110" + loop + "mode auto");
        }

        board.Run(1000);
        return board;
    }

    public static void Run(LinePrinter print)
    {
        var session = new Session(print);
        var flash = new Flash();
        Board board = FourLoops(flash, session);
        board.Circuit.Connect(PlantCatalog.Create("generic"));
        board.Run(20_000);
        session.Type(board, "status\nhelp\nlist\nlist board\nlist in1\nlist prog1\npins\nget spp\nset out.pin 19\nset sp 1e9\npreset crystal\nsave\n");

        board = new Board(BoardModel.Esp32S3, flash, session);
        session.Type(board, "get model.gain\npreset generic\nset mode auto\n");
        board.Circuit.Faults = InjectedFaults.OpenSensor;
        board.Run(3000);
        session.Type(board, "status\nevents\n");
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = 0;
        while (read < count && _taken < _typed.Length)
        {
            buffer[offset + read++] = (byte)_typed[_taken++];
        }

        return read;
    }

    public void Write(byte[] buffer, int offset, int count) => print(Words.FromAscii(buffer, offset, count).Trim());

    private void Type(Board board, string text)
    {
        _typed = text;
        _taken = 0;
        board.Settle();
    }
}
