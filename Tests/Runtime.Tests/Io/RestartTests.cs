using Dwell.Runtime.Io;
using Dwell.Runtime.Storage;
using Dwell.Runtime.Tests.Field;

namespace Dwell.Runtime.Tests.Io;

public class RestartTests : WiredTest
{
    [Fact]
    public void After_a_reset_the_wiring_and_calibration_are_back_and_the_output_is_off()
    {
        var storage = new MemoryStorage();
        Store.Attach(Rig.Firmware, storage);
        Rig.Ok("set in1.type max31856", "cal start 1");
        Run(12);
        Rig.Ok("cal point 26.5", "cal done");
        Heat("in1.filter 1");
        Rig.Ok("save");

        var board = new FakeBoard();
        var firmware = new Firmware();
        firmware.Add(new BoardIo(firmware, board));
        Store.Attach(firmware, storage);
        for (int clockMs = 0; clockMs < 5000; clockMs += TickMs)
        {
            firmware.Tick(clockMs);
        }

        Assert.Equal(Board.Opened.Order(), board.Opened.Order());
        Assert.Equal(26.5, new Rig(firmware).Number("pv"));
        Assert.Equal(0, board.Edges[FakeBoard.Heater] + board.Edges[FakeBoard.Relay]);
    }
}
