using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Shrink;

/// <summary>Passes every reference that a type makes through a function.</summary>
internal sealed class Relinker(Func<MemberReference, MemberReference> map)
{
    public void Run(TypeDefinition type)
    {
        type.BaseType = type.BaseType == null ? null : Map(type.BaseType);
        foreach (InterfaceImplementation entry in type.Interfaces)
        {
            entry.InterfaceType = Map(entry.InterfaceType);
        }

        foreach (FieldDefinition field in type.Fields)
        {
            field.FieldType = Map(field.FieldType);
        }

        foreach (MethodDefinition method in type.Methods)
        {
            Run(method);
        }
    }

    private void Run(MethodDefinition method)
    {
        method.ReturnType = Map(method.ReturnType);
        foreach (ParameterDefinition parameter in method.Parameters)
        {
            parameter.ParameterType = Map(parameter.ParameterType);
        }

        for (int i = 0; i < method.Overrides.Count; i++)
        {
            method.Overrides[i] = (MethodReference)map(method.Overrides[i]);
        }

        if (method.Body is not { } body)
        {
            return;
        }

        foreach (VariableDefinition variable in body.Variables)
        {
            variable.VariableType = Map(variable.VariableType);
        }

        foreach (ExceptionHandler handler in body.ExceptionHandlers.Where(handler => handler.CatchType != null))
        {
            handler.CatchType = Map(handler.CatchType);
        }

        foreach (Instruction instruction in body.Instructions)
        {
            instruction.Operand = instruction.Operand switch { TypeReference type => Map(type), MemberReference member => map(member), var other => other };
        }
    }

    private TypeReference Map(TypeReference type) => type switch
    {
        ArrayType array => new ArrayType(Map(array.ElementType)),
        ByReferenceType reference => new ByReferenceType(Map(reference.ElementType)),
        RequiredModifierType modified => new RequiredModifierType(Map(modified.ModifierType), Map(modified.ElementType)),
        TypeSpecification => throw new NotSupportedException($"nanoCLR cannot run {type}"),
        _ => (TypeReference)map(type),
    };
}
