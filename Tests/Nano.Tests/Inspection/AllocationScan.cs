using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Nano;

/// <summary>
/// Finds what would allocate on nanoCLR in the IL that a method can reach. There a string literal is copied to the
/// heap at each use, and so is every struct. A virtual call counts as a call of every override in the given modules.
/// </summary>
internal sealed class AllocationScan(params ModuleDefinition[] modules)
{
    // Native methods of mscorlib that allocate nothing. Any other call out of the modules counts as an allocation.
    private static readonly string[] Harmless =
    [
        "System.Single::IsNaN", "System.Double::IsNaN", "System.Array::Copy", "System.Array::Clear", "System.Threading.Monitor::Enter",
        "System.Threading.Monitor::Exit", "System.String::get_Length", "System.String::get_Chars",
    ];

    private readonly Dictionary<string, TypeDefinition> _types = modules.SelectMany(module => module.GetTypes())
        .Where(type => !type.FullName.StartsWith('<')).DistinctBy(type => type.FullName).ToDictionary(type => type.FullName);

    /// <summary>Every method that the scans so far have looked into, as Type.Method.</summary>
    public HashSet<string> Reached { get; } = [];

    /// <returns>One line for each allocation, with the calls that lead to it.</returns>
    public List<string> From(Type type, params string[] methods)
    {
        List<string> findings = [];
        HashSet<MethodDefinition> seen = [];
        TypeDefinition root = _types[type.FullName!.Replace('+', '/')];
        var pending = new Queue<(MethodDefinition Method, string Path)>(
            methods.Select(name => root.Methods.Single(method => method.Name == name)).SelectMany(WithOverrides).Select(method => (method, "")));
        while (pending.TryDequeue(out var next))
        {
            if (!next.Method.HasBody || !seen.Add(next.Method))
            {
                continue;
            }

            string name = $"{next.Method.DeclaringType.Name}.{next.Method.Name}";
            string path = next.Path + name;
            Reached.Add(name);
            findings.AddRange(Faults(next.Method).Select(fault => $"{path}: {fault}"));
            foreach (MethodDefinition callee in next.Method.Body.Instructions.Select(Callee).OfType<MethodDefinition>().SelectMany(WithOverrides))
            {
                pending.Enqueue((callee, path + " > "));
            }
        }

        return findings;
    }

    private static bool SameSignature(MethodReference first, MethodReference second) =>
        first.Name.Split('.')[^1] == second.Name.Split('.')[^1]
        && first.Parameters.Select(p => p.ParameterType.FullName).SequenceEqual(second.Parameters.Select(p => p.ParameterType.FullName));

    private IEnumerable<string> Faults(MethodDefinition method)
    {
        IEnumerable<TypeReference> held = method.Body.Variables.Select(variable => variable.VariableType)
            .Concat(method.Parameters.Select(parameter => parameter.ParameterType)).Append(method.ReturnType);
        foreach (TypeReference type in held.Where(IsStruct))
        {
            yield return $"struct {type.Name}";
        }

        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (instruction.OpCode.Code is Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn or Code.Ldtoken)
            {
                yield return $"{instruction.OpCode.Name} {instruction.Operand}";
            }
            else if (instruction.Operand is MethodReference called && Callee(instruction) is not { IsRuntime: false }
                && !Harmless.Contains($"{called.DeclaringType.FullName}::{called.Name}"))
            {
                yield return $"call {called.DeclaringType.FullName}::{called.Name}";
            }
            else if (instruction.OpCode.Code is Code.Ldfld or Code.Ldsfld && IsStruct(((FieldReference)instruction.Operand).FieldType))
            {
                yield return $"struct {instruction.Operand}";
            }
        }
    }

    private bool IsStruct(TypeReference type) => type.IsValueType && !type.IsPrimitive && _types.GetValueOrDefault(type.FullName) is not { IsEnum: true };

    private MethodDefinition? Callee(Instruction instruction) => instruction.Operand is MethodReference called
        ? _types.GetValueOrDefault(called.DeclaringType.FullName)?.Methods.FirstOrDefault(method => SameSignature(method, called))
        : null;

    private IEnumerable<MethodDefinition> WithOverrides(MethodDefinition method) => !method.IsVirtual
        ? [method]
        : _types.Values.Where(type => Inherits(type, method.DeclaringType)).SelectMany(Lineage).SelectMany(type => type.Methods)
            .Where(other => other.IsVirtual && SameSignature(other, method));

    private bool Inherits(TypeDefinition type, TypeDefinition ancestor) =>
        Lineage(type).Any(step => step == ancestor || step.Interfaces.Any(face => face.InterfaceType.FullName == ancestor.FullName));

    private IEnumerable<TypeDefinition> Lineage(TypeDefinition type)
    {
        for (TypeDefinition? step = type; step is not null; step = _types.GetValueOrDefault(step.BaseType?.FullName ?? ""))
        {
            yield return step;
        }
    }
}
