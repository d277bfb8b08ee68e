using System;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Terminal;

/// <summary>
/// The serial console. Each request gets any number of data lines, then one line "ok [PAYLOAD]" or
/// "err CODE MESSAGE". Lines that nobody asked for start with "#".
/// </summary>
public sealed class CommandConsole : Feature
{
    private readonly Firmware _firmware;
    private readonly ISerialLink _link;
    private readonly LineWriter _writer;
    private readonly LineReader _reader;
    private readonly SampleStream _stream;
    private readonly EventListing _events;
    private readonly Feature[] _own;
    private readonly byte[] _received = new byte[64];
    private int _receivedCount;
    private int _receivedAt;
    private Request? _unfinished;

    /// <param name="firmware">The firmware to serve.</param>
    /// <param name="link">The port.</param>
    /// <param name="carriageReturn">Whether lines end with CRLF, as terminals need, or with LF.</param>
    public CommandConsole(Firmware firmware, ISerialLink link, bool carriageReturn)
    {
        _firmware = firmware;
        _link = link;
        _writer = new LineWriter(link, carriageReturn);
        _reader = new LineReader(_writer);
        _stream = new SampleStream(firmware, _writer);
        _events = new EventListing(firmware, "# event ");
        _own = [new SettingCommands(firmware), new ReportCommands(firmware), this];
        _writer.Text("# dwell " + Firmware.Version + "; try help, or echo on to see what you type").End();
    }

    public override string Commands =>
        "stream on [EVERY [LOOPS]]|off: a CSV row of time, pv, sp and out at every EVERYth sample of loop 1\n"
        + "echo on|off: show a prompt and what is typed\n"
        + "help [COMMAND]: this list";

    private int FeatureCount => _own.Length + _firmware.Features.Length;

    /// <summary>Does one bounded piece of work: a line out, or up to 64 bytes in and at most one request.</summary>
    /// <returns>False when there was nothing to do.</returns>
    public bool Poll()
    {
        if (_unfinished is { } request)
        {
            if (!request.More!.WriteNext(_writer))
            {
                _unfinished = null;
                Finish(request.Payload, null);
            }

            return true;
        }

        // Unasked lines wait while a person is typing. Input is read in the same turn, so they cannot starve it.
        bool wrote = (!_reader.Echo || _reader.IsEmpty) && (_events.WriteNext(_writer) | _stream.Poll());
        if (_receivedAt == _receivedCount)
        {
            _receivedAt = 0;
            _receivedCount = _link.Read(_received, 0, _received.Length);
        }

        bool read = _receivedAt < _receivedCount;
        while (_receivedAt < _receivedCount)
        {
            if (_reader.Take(_received[_receivedAt++]))
            {
                Answer();
                break;
            }
        }

        return wrote || read;
    }

    public override bool AllowedWhenLocked(Request request) => true;

    public override Refusal? Run(Request request)
    {
        if (request.Command == "stream")
        {
            return _stream.Run(request);
        }

        if (request.Command == "help" && request.Count <= 2)
        {
            return Help(request.Word(1));
        }

        if (request.Command != "echo" || request.Count != 2 || request.Word(1) is not ("on" or "off"))
        {
            return request.Usage();
        }

        _reader.Echo = request.Word(1) == "on";
        return null;
    }

    /// <summary>The start of a command's line within a feature's list, or -1.</summary>
    private static int FindCommand(string commands, string name)
    {
        for (int at = name.Length > commands.Length ? -1 : commands.IndexOf(name); at >= 0; at = commands.IndexOf(name, at + 1))
        {
            int end = at + name.Length;
            if (end == commands.Length)
            {
                break;
            }

            if ((at == 0 || commands[at - 1] == '\n') && commands[end] is ' ' or ':')
            {
                return at;
            }
        }

        return -1;
    }

    private static string NameOf(string line) => Words.Split(line.Substring(0, line.IndexOf(':')), ' ')[0];

    private Feature FeatureAt(int index) => index < _own.Length ? _own[index] : _firmware.Features[index - _own.Length];

    private void Answer()
    {
        if (_reader.Echo)
        {
            _writer.End();
        }

        Refusal? refusal = _reader.Finish(out string[] words);
        if (refusal == null && words.Length == 0)
        {
            Prompt();
            return;
        }

        var request = new Request(words, _writer);
        try
        {
            refusal ??= Dispatch(request);
        }
        catch (Exception)
        {
            // Even then, a script gets its one closing line.
            _firmware.Fail();
            Finish("", Refusal.Device("an exception in the firmware; every loop has stopped"));
            throw;
        }

        if (refusal == null && request.More != null)
        {
            _unfinished = request;
        }
        else
        {
            Finish(request.Payload, refusal);
        }
    }

    private Refusal? Dispatch(Request request)
    {
        for (int i = 0; i < FeatureCount && request.Command.IndexOf(':') < 0; i++)
        {
            Feature feature = FeatureAt(i);
            string commands = feature.Commands;
            int at = FindCommand(commands, request.Command);
            if (at >= 0)
            {
                _firmware.HostSeen();
                request.Syntax = commands.Substring(at, commands.IndexOf(':', at) - at);
                return _firmware.IsLocked && !feature.AllowedWhenLocked(request) ? Firmware.LockedRefusal() : feature.Run(request);
            }
        }

        return UnknownCommand(request.Command);
    }

    private Refusal UnknownCommand(string name)
    {
        var suggestion = new Suggestion(name);
        for (int i = 0; i < FeatureCount; i++)
        {
            foreach (string line in Words.Split(FeatureAt(i).Commands, '\n'))
            {
                suggestion.Consider(NameOf(line));
            }
        }

        return Refusal.Unknown("no command " + Words.Quote(name) + (suggestion.Hint == "" ? "; try help" : suggestion.Hint));
    }

    private Refusal? Help(string name)
    {
        bool found = false;
        for (int i = 0; i < FeatureCount; i++)
        {
            foreach (string line in Words.Split(FeatureAt(i).Commands, '\n'))
            {
                if (name == "" || NameOf(line) == name)
                {
                    int colon = line.IndexOf(':');
                    _writer.Text(line.Substring(0, colon)).Column(34).Text(line.Substring(colon + 1)).End();
                    found = true;
                }
            }
        }

        return found ? null : UnknownCommand(name);
    }

    private void Finish(string payload, Refusal? refusal)
    {
        if (refusal != null)
        {
            _writer.Text("err ").Text(refusal.Code).Letter(' ').Text(refusal.Message).End();
        }
        else
        {
            _writer.Text(payload == "" ? "ok" : "ok ").Text(payload).End();
        }

        Prompt();
    }

    private void Prompt()
    {
        if (_reader.Echo)
        {
            _writer.Letter('>').Letter(' ').Flush();
        }
    }
}
