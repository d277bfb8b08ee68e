using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Shrink;

/// <summary>Byte-pair encoding of the firmware's sentences, which Dwell.Runtime.Text.PackedText undoes.</summary>
internal static class TextPacker
{
    private const int AsciiCodes = 128;
    private const int CallBytes = 3;

    public static void Run(WholeProgram program)
    {
        if (program.Types.FirstOrDefault(type => type.FullName == "Dwell.Runtime.Text.PackedText") is not { } decoder)
        {
            return;
        }

        int maxLength = (int)decoder.Fields.Single(field => field.Name == "MaxLength").Constant;

        // The getters list the console's commands, and are read at every request.
        Sentence[] all =
        [
            .. from body in program.Bodies
               where body.Method.Module == decoder.Module && !body.Method.IsGetter
               from load in body.Instructions
               where load.Operand is string text && text.Contains(' ')
               select new Sentence(body, load, (string)load.Operand),
        ];

        // Help is unpacked whether or not it was packed, so none of its characters can be a code.
        HashSet<char> alphabet = [.. all.Where(sentence => sentence.IsHelp).SelectMany(sentence => sentence.Text)];
        if (all.FirstOrDefault(sentence => sentence.IsHelp && (sentence.Text.Length > maxLength || !sentence.Text.All(char.IsAscii))) is { } bad)
        {
            throw new InvalidDataException($"A parameter's help must be ASCII, and at most {maxLength} characters: {bad.Text}");
        }

        Sentence[] sentences = [.. all.Where(sentence => sentence.Text.Length <= maxLength && alphabet.IsSupersetOf(sentence.Text))];
        Dictionary<string, string> packed = sentences.Select(sentence => sentence.Text).Distinct().ToDictionary(text => text);

        // A string in a .pe file cannot hold a zero.
        string table = "  " + string.Concat(Enumerable.Range(1, AsciiCodes - 1).Select(code => (char)code).Select(code => alphabet.Contains(code) ? $"{code}{code}" : Assign(code, packed)));
        decoder.Methods.Single(method => method.Name == "Pairs").Body.Instructions.Single(load => load.OpCode == OpCodes.Ldstr).Operand = table;

        MethodDefinition unpack = decoder.Methods.Single(method => method.Name == "Unpack");
        foreach (IGrouping<string, Sentence> uses in sentences.GroupBy(sentence => sentence.Text))
        {
            // A text is stored once however often it is loaded, but each load needs its call.
            bool pays = uses.Key.Length - packed[uses.Key].Length > CallBytes * uses.Count(sentence => !sentence.IsHelp);
            foreach (Sentence sentence in uses.Where(_ => pays))
            {
                sentence.Load.Operand = packed[uses.Key];
                if (!sentence.IsHelp)
                {
                    sentence.Body.GetILProcessor().InsertAfter(sentence.Load, Instruction.Create(OpCodes.Call, unpack));
                }
            }
        }
    }

    /// <summary>Lets a code stand for the commonest pair that is left.</summary>
    private static string Assign(char code, Dictionary<string, string> packed)
    {
        string pair = packed.Values.SelectMany(text => text.Zip(text.Skip(1), (first, second) => $"{first}{second}"))
            .CountBy(text => text)
            .MaxBy(entry => entry.Value).Key;
        foreach (string text in packed.Keys.ToList())
        {
            packed[text] = packed[text].Replace(pair, code.ToString(), StringComparison.Ordinal);
        }

        return pair;
    }

    private sealed record Sentence(MethodBody Body, Instruction Load, string Text)
    {
        /// <summary>Of a parameter's declaration, only the help has spaces.</summary>
        public bool IsHelp => Body.Method.ReturnType.FullName == "Dwell.Runtime.Parameters.Parameter";
    }
}
