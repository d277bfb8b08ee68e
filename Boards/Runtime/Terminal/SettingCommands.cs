using System;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Terminal;

/// <summary>The commands that read and write parameters.</summary>
internal sealed class SettingCommands(Firmware firmware) : Feature
{
    private readonly Settings _settings = firmware.Settings;
    private Change? _staged;

    public override string Commands =>
        "get NAME: one value\n"
        + "set NAME VALUE [NAME VALUE ...]: apply all the pairs together, or none\n"
        + "list [all|START]: name, value, unit, range, access and help; try list pid, list loop2 or list in1\n"
        + "dump [all|START]: name and value of each stored setting\n"
        + "preset NAME: load a ready configuration into loop 1 and leave it off\n"
        + "defaults: switch off and return every setting to its default; save makes that last\n"
        + "stop: switch every loop off\n"
        + "ack: clear the trips, if their causes are gone; the loops stay off\n"
        + "stage NAME VALUE [NAME VALUE ...]: gather pairs for a change too long for one line\n"
        + "commit: apply all the staged pairs together, or none\n"
        + "discard: forget the staged pairs";

    // set decides for itself, because it may be a stop.
    public override bool AllowedWhenLocked(Request request) => request.Command is "get" or "set" or "list" or "dump" or "stop" or "discard";

    public override Refusal? Run(Request request)
    {
        try
        {
            return Dispatch(request);
        }
        catch (OutOfMemoryException)
        {
            // A change needs its memory before it is applied, so the loops can run on. If it fails later, Commit trips them.
            _staged = null;
            return Refusal.Device("not enough memory; change fewer loops at once, and stage afresh");
        }
    }

    private Refusal? Dispatch(Request request) => request.Command switch
    {
        "get" => request.Count == 2 ? Get(request) : request.Usage(),
        "set" or "stage" => request.Count > 1 ? Set(request) : request.Usage(),
        "list" or "dump" => request.Count <= 2 ? List(request) : request.Usage(),
        "preset" => request.Count == 2 ? Preset(request.Word(1)) : Refusal.Syntax("usage: preset " + Presets.Names),
        _ when request.Count > 1 => request.Usage(),
        "defaults" => Defaults(),
        "stop" => Stop(),
        "ack" => Acknowledge(),
        _ => EndStaging(request.Command == "commit"),
    };

    private Refusal? Get(Request request)
    {
        Refusal? refusal = _settings.Find(request.Word(1), out ParameterBlock block, out int id);
        if (refusal == null)
        {
            firmware.StoreLearned();
            request.Payload = block.Describe(id)!.Format(block.Values[id]);
        }

        return refusal;
    }

    private Refusal? Set(Request request)
    {
        var change = new Change(_settings);
        if (change.SetPairs(request.Words, 1) is { } refusal)
        {
            return refusal;
        }

        if (request.Command == "set")
        {
            return firmware.Submit(change);
        }

        _staged?.Include(change);
        _staged ??= change;
        return null;
    }

    private Refusal? EndStaging(bool commit)
    {
        Change? staged = _staged;
        _staged = null;
        return !commit ? null : staged == null ? Refusal.State("nothing is staged") : firmware.Submit(staged);
    }

    private Refusal? List(Request request)
    {
        bool valuesOnly = request.Command == "dump";
        bool all = request.Word(1) == "all" || (valuesOnly && request.Count == 1);
        if (_settings.SplitPrefix(all ? "" : request.Word(1), out ParameterBlock? block, out string start) is { } refusal)
        {
            return refusal;
        }

        firmware.StoreLearned();
        var listing = new ParameterListing(all ? _settings.Blocks : block != null ? [block] : [_settings.Board, _settings.Loop(1)], start, valuesOnly);
        request.More = listing;
        return listing.Seek() == null ? Refusal.Unknown("no parameter starts with " + Words.Quote(request.Word(1))) : null;
    }

    private Refusal? Preset(string name)
    {
        var change = new Change(_settings);
        return Presets.Load(name, _settings, change) ?? firmware.Submit(change);
    }

    private Refusal? Defaults()
    {
        var change = new Change(_settings);
        foreach (ParameterBlock block in _settings.Blocks)
        {
            change.Reset(block, 0, block.Values.Length - 1);
        }

        return firmware.Submit(change);
    }

    private Refusal? Stop()
    {
        // One loop at a time takes a quarter of the heap, and no sample can come between them.
        lock (firmware.Gate)
        {
            foreach (Loop loop in firmware.Loops)
            {
                var change = new Change(_settings);
                change.Put(loop.Block, LoopParameters.Mode, (int)LoopMode.Off);
                firmware.Commit(change);
            }
        }

        return null;
    }

    private Refusal? Acknowledge()
    {
        var change = new Change(_settings);
        foreach (Loop loop in firmware.Loops)
        {
            if (loop.Fault != Fault.None)
            {
                change.Put(loop.Block, LoopParameters.Ack, 1);
            }
        }

        return firmware.Submit(change);
    }
}
