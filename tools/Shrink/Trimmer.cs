using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Shrink;

/// <summary>Removes the types, methods and static fields that Main cannot reach. Instance fields stay, so objects keep their size.</summary>
internal sealed class Trimmer(WholeProgram program)
{
    private readonly HashSet<IMemberDefinition> _reached = [];
    private readonly Queue<IMemberDefinition> _pending = new();

    // A virtual method counts as called once any of its name is.
    private readonly HashSet<string> _virtualCalls = [];

    public void Run()
    {
        Reach(program.Application.EntryPoint);
        foreach (TypeDefinition type in program.FixedTypes)
        {
            Reach(type);
        }

        while (_pending.Count > 0)
        {
            while (_pending.TryDequeue(out IMemberDefinition? member))
            {
                Follow(member);
            }

            foreach (MethodDefinition method in program.Types.Where(_reached.Contains).SelectMany(type => type.Methods))
            {
                Reach(program.IsFixed(method) || (method.IsConstructor && method.IsStatic) || (method.IsVirtual && _virtualCalls.Contains(method.Name)) ? method : null);
            }
        }

        foreach (ModuleDefinition module in program.Modules)
        {
            DropAttributes(module, true);
            DropAttributes(module.Assembly, true);
            Sweep(module.Types);
        }
    }

    private static void RemoveWhere<T>(ICollection<T> items, Func<T, bool> unwanted) => items.Where(unwanted).ToList().ForEach(item => items.Remove(item));

    private void Reach(MemberReference? reference)
    {
        IMemberDefinition? member = (reference is TypeReference type ? type.GetElementType() : reference)?.Resolve();
        if (member != null && program.Owns(member as TypeDefinition ?? member.DeclaringType) && _reached.Add(member))
        {
            _pending.Enqueue(member);
        }
    }

    private void Follow(IMemberDefinition member)
    {
        IEnumerable<MemberReference?> uses = member switch
        {
            TypeDefinition type => [type.BaseType, .. type.Interfaces.Select(entry => entry.InterfaceType), .. type.Fields.Where(field => !field.IsStatic)],
            FieldDefinition field => [field.FieldType],
            _ => Uses((MethodDefinition)member),
        };
        foreach (MemberReference? use in uses.Append(member.DeclaringType))
        {
            Reach(use);
        }
    }

    private IEnumerable<MemberReference?> Uses(MethodDefinition method)
    {
        if (method.IsVirtual)
        {
            _virtualCalls.Add(method.Name);
        }

        MethodBody? body = method.Body;
        return
        [
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. body?.Variables.Select(variable => variable.VariableType) ?? [],
            .. body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
            .. body?.Instructions.Select(instruction => instruction.Operand as MemberReference) ?? [],
        ];
    }

    private void Sweep(ICollection<TypeDefinition> types)
    {
        RemoveWhere(types, type => !_reached.Contains(type));
        foreach (TypeDefinition type in types)
        {
            Sweep(type.NestedTypes);
            RemoveWhere(type.Methods, method => !_reached.Contains(method));
            RemoveWhere(type.Fields, field => !_reached.Contains(field));

            // nanoCLR knows nothing of these, and they may name what has gone.
            type.Properties.Clear();
            type.Events.Clear();
            ParameterDefinition[] parameters = [.. type.Methods.SelectMany(method => method.Parameters)];
            Array.ForEach(parameters, parameter => parameter.HasConstant = parameter.HasDefault = false);
            ICustomAttributeProvider[] parts = [type, .. type.Interfaces, .. type.Fields, .. type.Methods, .. type.Methods.Select(method => method.MethodReturnType), .. parameters];
            Array.ForEach(parts, part => DropAttributes(part, program.FixedTypes.Contains(type)));
        }
    }

    /// <summary>An assembly's own attributes are the compiler's notes, such as which references may be null. Others matter only to reflection.</summary>
    private static void DropAttributes(ICustomAttributeProvider owner, bool reflected) =>
        RemoveWhere(owner.CustomAttributes, attribute => !reflected || attribute.AttributeType is TypeDefinition);
}
