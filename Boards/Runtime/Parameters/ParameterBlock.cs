namespace Dwell.Runtime.Parameters;

/// <summary>The values of the board, or of one loop, input or program.</summary>
public sealed class ParameterBlock
{
    public readonly Scope Scope;

    /// <summary>Counts from 1 within the scope; 0 for the board.</summary>
    public readonly int Number;

    /// <summary>The block's place in <see cref="Settings.Blocks"/>.</summary>
    public readonly int Index;

    /// <summary>Indexed by id. A reading that is not valid is NaN; no setting ever is. A program gets an array of its own when it is first written.</summary>
    public float[] Values;

    internal ParameterBlock(Scope scope, int number, int index)
    {
        Scope = scope;
        Number = number;
        Index = index;
        Values = new float[ParameterTable.Size(scope)];
    }

    /// <summary>The block's lasting number in storage and, times 1000, on Modbus: 0, 1-4, 11-18 or 21-28.</summary>
    public int Address => Scope == Scope.Board ? 0 : 10 * ((int)Scope - 1) + Number;

    /// <summary>What stands before a parameter's name, such as "loop2.".</summary>
    public string Prefix => Scope == Scope.Board ? "" : Stem(Scope) + Number.ToString() + ".";

    public Parameter? Describe(int id) => id < 0 || id >= Values.Length ? null : ParameterTable.Describe(Scope, id);

    internal static string Stem(Scope scope) => scope == Scope.Loop ? "loop" : scope == Scope.Input ? "in" : "prog";
}
