using Mono.Cecil;

namespace Dwell.Shrink;

/// <summary>Does away with types that only the compiler needed. Each one costs flash, and heap for its entry in nanoCLR's tables.</summary>
internal static class TypeFolder
{
    // A .pe file counts a type's static methods in a byte.
    private const int MostMethods = 255;

    /// <summary>Puts its integer type in the place of each enum. On nanoCLR even its ToString is the number's.</summary>
    public static void ReplaceEnums(WholeProgram program)
    {
        var linker = new Relinker(reference => reference is TypeDefinition { IsEnum: true } type && !program.FixedTypes.Contains(type)
            ? type.Fields.Single(field => !field.IsStatic).FieldType
            : reference);
        program.Types.Where(type => !type.IsEnum).ToList().ForEach(linker.Run);
    }

    /// <summary>Gathers the methods of static classes that hold no state into a few classes.</summary>
    public static void JoinStaticClasses(WholeProgram program)
    {
        foreach (ModuleDefinition module in program.Modules)
        {
            TypeDefinition? host = null;
            foreach (TypeDefinition type in module.Types.Except(program.FixedTypes).Where(IsStateless).ToList())
            {
                if (host == null || host.Methods.Count + type.Methods.Count > MostMethods)
                {
                    module.Types.Add(host = new TypeDefinition("", "Static", type.Attributes, type.BaseType));
                }

                foreach (MethodDefinition method in type.Methods.ToList())
                {
                    type.Methods.Remove(method);
                    method.Name = $"{type.FullName}::{method.Name}";
                    host.Methods.Add(method);
                }

                module.Types.Remove(type);
            }
        }
    }

    private static bool IsStateless(TypeDefinition type) =>
        type is { IsAbstract: true, IsSealed: true, HasFields: false, HasNestedTypes: false } && !type.Methods.Any(method => method.IsConstructor);
}
