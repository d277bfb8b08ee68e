using System;
using Dwell.Controllers.Numerics;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Storage;

namespace Dwell.Runtime.Modbus;

/// <summary>The parameter table as registers: each value as a float in two, high word first, and as a scaled integer in one.</summary>
public sealed class RegisterMap(Firmware firmware)
{
    public const int BlockSize = 1000;
    public const int MirrorStart = 30000;

    /// <summary>What the mirror reads for a failed sensor, and for a value that 16 bits cannot hold.</summary>
    public const int NoValue = -32768;

    private readonly Settings _settings = firmware.Settings;

    public static int FloatRegister(ParameterBlock block, int id) => BlockSize * block.Address + 2 * id;

    public static int MirrorRegister(ParameterBlock block, int id) => MirrorStart + BlockSize * block.Address + id;

    /// <summary>The mirror's decimal places, or -1 for a process value, whose places are a setting.</summary>
    public static int Decimals(Parameter parameter) =>
        parameter.IsWhole ? 0
        : parameter.Unit == Parameter.ProcessUnit ? -1
        : parameter.Unit == "s" && (parameter.Min <= 0 || parameter.Min >= 1) ? 0
        : parameter.Max > 327 && parameter.Min == parameter.Max ? 1
        : 2;

    /// <summary>Puts registers into a reply, high byte first. Ids that are not in use read 0.</summary>
    internal Refusal? Read(int first, int count, byte[] reply, int at)
    {
        if (Locate(first, count) is not { } block)
        {
            return NoSuchRegister(first);
        }

        bool mirror = first >= MirrorStart;
        bool learnedStored = false;
        int bits = 0;
        for (int i = 0; i < count; i++)
        {
            int offset = first % BlockSize + i;
            bool lowWord = mirror || offset % 2 == 1;

            // Both halves of a float come from one reading of it.
            if (mirror || !lowWord || i == 0)
            {
                int id = mirror ? offset : offset / 2;
                Parameter? parameter = block.Describe(id);
                if (parameter is { Access: Access.Learned } && !learnedStored)
                {
                    firmware.StoreLearned();
                    learnedStored = true;
                }

                bits = parameter is null or { Access: Access.Secret } ? 0
                    : mirror ? Scaled(block.Values[id], Scale(block, parameter))
                    : RecordWriter.BitsOf(block.Values[id]);
            }

            reply[at++] = (byte)(bits >> (lowWord ? 8 : 24));
            reply[at++] = (byte)(bits >> (lowWord ? 0 : 16));
        }

        return null;
    }

    /// <summary>Puts a request's registers into a change.</summary>
    internal Refusal? Write(int first, int count, byte[] request, int at, Change change)
    {
        int width = first >= MirrorStart ? 1 : 2;
        if (Locate(first, count) is not { } block)
        {
            return NoSuchRegister(first);
        }

        if (first % width != 0 || count % width != 0)
        {
            return Refusal.Unknown("a write must cover both registers of a float");
        }

        Refusal? refusal = null;
        for (int i = 0; i < count; i += width, at += 2 * width)
        {
            int id = (first % BlockSize + i) / width;
            if (block.Describe(id) is not { Access: not Access.Secret } parameter)
            {
                return NoSuchRegister(first + i);
            }

            int whole = (short)((request[at] << 8) | request[at + 1]);
            float value = width == 2 ? BitConverter.ToSingle([request[at + 3], request[at + 2], request[at + 1], request[at]], 0)
                : whole == NoValue ? float.NaN
                : (float)((double)whole / Scale(block, parameter));

            // The specification judges every address before any value.
            Refusal? one = change.Set(block, id, value);
            refusal = parameter.IsWritable ? refusal ?? one : one;
        }

        return refusal;
    }

    private static Refusal NoSuchRegister(int register) => Refusal.Unknown("the request leaves the map at or after register " + register.ToString());

    private static int Scaled(float value, int scale)
    {
        double scaled = (double)value * scale;
        return float.IsNaN(value) || scaled >= 32767.5 || scaled <= -32767.5 ? NoValue : Elementary.Round(scaled);
    }

    private int Scale(ParameterBlock block, Parameter parameter)
    {
        int decimals = Decimals(parameter);
        decimals = decimals >= 0 ? decimals : (int)_settings.Board.Values[ModbusParameters.Decimals + (block.Scope == Scope.Loop ? block.Number : 0)];
        int scale = 1;
        for (; decimals > 0; decimals--)
        {
            scale *= 10;
        }

        return scale;
    }

    /// <summary>The one block that holds all these registers, or null.</summary>
    private ParameterBlock? Locate(int first, int count)
    {
        bool mirror = first >= MirrorStart;
        ParameterBlock? block = _settings.AtAddress((mirror ? first - MirrorStart : first) / BlockSize);
        return block != null && first % BlockSize + count <= block.Values.Length * (mirror ? 1 : 2) ? block : null;
    }
}
