using System;
using Dwell.Runtime.Text;

namespace Dwell.Runtime.Parameters;

/// <summary>Every parameter's value, and the way to it from a name.</summary>
public sealed class Settings
{
    public const int LoopCount = 4;
    public const int InputCount = 8;
    public const int ProgramCount = 8;

    /// <summary>The board, then the loops, inputs and programs.</summary>
    public readonly ParameterBlock[] Blocks = new ParameterBlock[1 + LoopCount + InputCount + ProgramCount];

    /// <summary>The values that all programs share until they are written, which saves 2.4 KB of heap.</summary>
    internal readonly float[]? BlankProgram;

    // A hash of each name, so that a look-up makes one declaration and not hundreds. 0 marks an unused id.
    private readonly byte[][] _hashes = new byte[4][];

    public Settings()
    {
        int index = 0;
        for (var scope = Scope.Board; scope <= Scope.Program; scope++)
        {
            var first = new ParameterBlock(scope, scope == Scope.Board ? 0 : 1, index);
            Blocks[index++] = first;
            byte[] hashes = _hashes[(int)scope] = new byte[first.Values.Length];
            for (int id = 0; id < hashes.Length; id++)
            {
                if (first.Describe(id) is { } parameter)
                {
                    first.Values[id] = parameter.Default;
                    hashes[id] = Hash(parameter.Name);
                }
            }

            for (int number = 2; number <= Count(scope); number++)
            {
                var block = new ParameterBlock(scope, number, index);
                Array.Copy(first.Values, block.Values, hashes.Length);
                block.Values = scope == Scope.Program ? BlankProgram = first.Values : block.Values;
                Blocks[index++] = block;
            }
        }
    }

    public ParameterBlock Board => Blocks[0];

    /// <param name="number">From 1.</param>
    public ParameterBlock Loop(int number) => Blocks[number];

    /// <param name="number">From 1.</param>
    public ParameterBlock Input(int number) => Blocks[LoopCount + number];

    /// <param name="number">From 1.</param>
    public ParameterBlock Program(int number) => Blocks[LoopCount + InputCount + number];

    /// <summary>The block with this <see cref="ParameterBlock.Address"/>, or null.</summary>
    public ParameterBlock? AtAddress(int address)
    {
        foreach (ParameterBlock block in Blocks)
        {
            if (block.Address == address)
            {
                return block;
            }
        }

        return null;
    }

    /// <summary>Finds a parameter by its lower-case name. Without a prefix it is loop 1's or the board's.</summary>
    public Refusal? Find(string name, out ParameterBlock block, out int id)
    {
        id = -1;
        if (SplitPrefix(name, out ParameterBlock? named, out string rest) is { } refusal)
        {
            block = Board;
            return refusal;
        }

        block = named ?? Loop(1);
        id = IdOf(block, rest);
        if (id < 0 && named == null)
        {
            block = Board;
            id = IdOf(block, rest);
        }

        if (id >= 0)
        {
            return null;
        }

        var suggestion = new Suggestion(rest);
        Offer(named ?? Loop(1), suggestion);
        if (named == null)
        {
            Offer(Board, suggestion);
        }

        return Refusal.Unknown("no parameter " + Words.Quote(name) + suggestion.Hint);
    }

    /// <summary>Takes a prefix such as "loop2." off a name. The block is null when there is none.</summary>
    public Refusal? SplitPrefix(string name, out ParameterBlock? block, out string rest)
    {
        block = null;
        rest = name;
        int dot = name.IndexOf('.');
        string head = dot < 0 ? name : name.Substring(0, dot);
        for (var scope = Scope.Loop; scope <= Scope.Program; scope++)
        {
            string stem = ParameterBlock.Stem(scope);
            int number = head.Length > stem.Length && Words.StartsWith(head, stem) ? Words.ParseCount(head.Substring(stem.Length)) : -1;
            if (number < 0)
            {
                continue;
            }

            if (number < 1 || number > Count(scope))
            {
                return Refusal.Unknown("no " + head + "; they run from " + stem + "1 to " + stem + Count(scope).ToString());
            }

            block = scope == Scope.Loop ? Loop(number) : scope == Scope.Input ? Input(number) : Program(number);
            rest = dot < 0 || dot == name.Length - 1 ? "" : name.Substring(dot + 1);
        }

        return null;
    }

    private static int Count(Scope scope) => scope switch
    {
        Scope.Board => 1,
        Scope.Loop => LoopCount,
        Scope.Input => InputCount,
        _ => ProgramCount,
    };

    private static byte Hash(string name)
    {
        int hash = 0;
        for (int i = 0; i < name.Length; i++)
        {
            hash = (hash * 31 + name[i]) % 251;
        }

        return (byte)(hash + 1);
    }

    private static void Offer(ParameterBlock block, Suggestion suggestion)
    {
        for (int id = 0; id < block.Values.Length; id++)
        {
            if (block.Describe(id) is { Access: not Access.Secret } parameter)
            {
                suggestion.Consider(parameter.Name);
            }
        }
    }

    private int IdOf(ParameterBlock block, string name)
    {
        byte[] hashes = _hashes[(int)block.Scope];
        byte hash = Hash(name);
        for (int id = 0; id < hashes.Length; id++)
        {
            if (hashes[id] == hash && block.Describe(id) is { Access: not Access.Secret } parameter && parameter.Name == name)
            {
                return id;
            }
        }

        return -1;
    }
}
