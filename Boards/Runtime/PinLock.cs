using Dwell.Runtime.Events;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Terminal;
using Dwell.Runtime.Text;

namespace Dwell.Runtime;

/// <summary>The lock against changes from the console and Modbus. It guards against slips, not against an attacker.</summary>
internal sealed class PinLock(Firmware firmware) : Feature
{
    private const int FreeTries = 3;
    private const int WaitMs = 30_000;

    private int _wrongTries;
    private long _retryMs;

    public override string Commands =>
        "lock [PIN|off]: refuse changes, except stopping; a PIN has 4 to 6 digits, and off removes it\n"
        + "unlock PIN: allow changes again";

    public override bool AllowedWhenLocked(Request request) => request.Command == "unlock";

    /// <summary>A PIN that arrives from storage locks the board.</summary>
    public override void Apply(Change change)
    {
        ParameterBlock board = firmware.Settings.Board;
        if (change.Writes(board, BoardParameters.LockPin))
        {
            board.Values[BoardParameters.Locked] = board.Values[BoardParameters.LockPin] == 0 ? 0 : 1;
        }
    }

    public override Refusal? Run(Request request)
    {
        float[] board = firmware.Settings.Board.Values;
        string word = request.Word(1);

        // The leading 1 keeps 0123 apart from 00123.
        int pin = word.Length is >= 4 and <= 6 ? Words.ParseCount("1" + word) : -1;
        if (request.Count > 2)
        {
            return request.Usage();
        }

        if (request.Command == "unlock")
        {
            return request.Count < 2 ? request.Usage() : firmware.IsLocked ? Unlock(pin) : null;
        }

        if (word == "off")
        {
            board[BoardParameters.LockPin] = 0;
            return null;
        }

        if (pin < 0 && (word != "" || board[BoardParameters.LockPin] == 0))
        {
            return Refusal.Syntax("give a PIN of 4 to 6 digits");
        }

        board[BoardParameters.LockPin] = pin < 0 ? board[BoardParameters.LockPin] : pin;
        board[BoardParameters.Locked] = 1;
        firmware.Record(EventKind.Lock, 0, 1, 0);
        return null;
    }

    private Refusal? Unlock(int pin)
    {
        float[] board = firmware.Settings.Board.Values;
        if (firmware.UptimeMs < _retryMs)
        {
            return Refusal.Locked("too many wrong PINs; wait 30 s");
        }

        if (pin != board[BoardParameters.LockPin])
        {
            _retryMs = ++_wrongTries >= FreeTries ? firmware.UptimeMs + WaitMs : 0;
            firmware.Record(EventKind.Lock, 0, 2, 0);
            return Refusal.Locked("wrong PIN");
        }

        _wrongTries = 0;
        board[BoardParameters.Locked] = 0;
        firmware.Record(EventKind.Lock, 0, 0, 0);
        return null;
    }
}
