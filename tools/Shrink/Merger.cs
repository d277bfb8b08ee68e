using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Shrink;

/// <summary>Moves libraries into the application while they fit. A reference between two assemblies costs both flash and heap.</summary>
internal static class Merger
{
    private const int MostBytecode = ushort.MaxValue;

    // Each handler has a record in the bytecode table, after a count.
    private const int HandlerBytes = 13;

    public static void Run(WholeProgram program)
    {
        ModuleDefinition application = program.Application;
        while (application.EntryPoint != null && program.Modules.SkipLast(1).OrderByDescending(Bytecode).FirstOrDefault(CanMove) is { } library)
        {
            foreach (TypeDefinition type in library.GetTypes().Where(type => type.Name != "<Module>").ToList())
            {
                // Cecil can move only a top-level type. The new names are unique, so nesting is no longer needed.
                if (type.DeclaringType?.NestedTypes.Remove(type) == true)
                {
                    library.Types.Add(type);
                }

                library.Types.Remove(type);
                type.IsPublic = true;
                application.Types.Add(type);
            }

            program.Modules.Remove(library);
        }

        bool CanMove(ModuleDefinition library) => Bytecode(application) + Bytecode(library) <= MostBytecode
            && !program.Modules.SkipLast(1).Any(other => other.AssemblyReferences.Any(reference => reference.Name == library.Assembly.Name.Name));
    }

    /// <summary>A .pe file has two bytes wherever IL has four for a token or a jump.</summary>
    private static int Bytecode(ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).Sum(method =>
            method.Body.ExceptionHandlers.Count * HandlerBytes + method.Body.Instructions.Sum(instruction => instruction.GetSize() - instruction.OpCode.OperandType switch
            {
                OperandType.InlineSwitch => 2 * ((Instruction[])instruction.Operand).Length,
                OperandType.InlineBrTarget or OperandType.InlineString => 2,
                _ => instruction.Operand is MemberReference ? 2 : 0,
            }));
}
