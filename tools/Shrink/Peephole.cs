using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Shrink;

/// <summary>Replaces instructions with shorter ones that give the same result. An instruction is changed in place, because branches point at it.</summary>
internal sealed class Peephole
{
    private readonly WholeProgram _program;
    private readonly MethodBody _body;

    private Peephole(WholeProgram program, MethodBody body) => (_program, _body) = (program, body);

    public static void Run(WholeProgram program)
    {
        foreach (Peephole peephole in program.Bodies.Select(body => new Peephole(program, body)))
        {
            peephole.InlineAccessors();
            peephole.ReturnAtOnce();
            peephole.ShortenConstants();
            peephole.SkipObjectConstructor();
        }
    }

    private static bool Is(Instruction? instruction, OpCode code) => instruction?.OpCode == code;

    private static void Change(Instruction instruction, OpCode code, object? operand = null) => (instruction.OpCode, instruction.Operand) = (code, operand);

    /// <summary>A call of a method that only reads or writes one field becomes that access. nanoCLR does not check visibility.</summary>
    private void InlineAccessors()
    {
        foreach (Instruction call in _body.Instructions.Where(instruction => Is(instruction, OpCodes.Call) || Is(instruction, OpCodes.Callvirt)))
        {
            if (((MethodReference)call.Operand).Resolve() is not { IsVirtual: false, IsConstructor: false, HasThis: true, HasBody: true } method || !_program.Owns(method.DeclaringType))
            {
                continue;
            }

            Instruction[] code = [.. method.Body.Instructions];
            ParameterDefinition[] arguments = [method.Body.ThisParameter, .. method.Parameters];
            if (code.Length == arguments.Length + 2
                && arguments.Index().All(entry => Is(code[entry.Index], OpCodes.Ldarg) && code[entry.Index].Operand == entry.Item)
                && ((arguments.Length == 1 && Is(code[1], OpCodes.Ldfld)) || (arguments.Length == 2 && Is(code[2], OpCodes.Stfld)))
                && code[^2].Operand is FieldDefinition field
                && field.FieldType.FullName == (arguments.Length == 1 ? method.ReturnType : arguments[1].ParameterType).FullName)
            {
                Change(call, code[^2].OpCode, field);
            }
        }
    }

    /// <summary>A jump to a return becomes the return, and so does storing a value only for it to be returned.</summary>
    private void ReturnAtOnce()
    {
        foreach (Instruction instruction in _body.Instructions.ToList())
        {
            Instruction? next = instruction.Next;
            Instruction? then = Is(next, OpCodes.Br) ? (Instruction)next!.Operand : next;
            if (Is(instruction, OpCodes.Br) && Is((Instruction)instruction.Operand, OpCodes.Ret))
            {
                Change(instruction, OpCodes.Ret);
            }
            else if (Is(instruction, OpCodes.Stloc) && Is(then, OpCodes.Ldloc) && then!.Operand == instruction.Operand && Is(then.Next, OpCodes.Ret) && !_body.HasExceptionHandlers)
            {
                Change(instruction, OpCodes.Ret);
                if (next != then && !IsTarget(next!))
                {
                    _body.Instructions.Remove(next);
                }
            }
        }
    }

    /// <summary>A small whole float becomes an integer and a conversion. That is slower, so it is only for methods that allocate, which no sample runs.</summary>
    private void ShortenConstants()
    {
        bool cold = _body.Method.IsConstructor || _body.Instructions.Any(instruction => instruction.OpCode.Code is Code.Ldstr or Code.Newobj or Code.Newarr);
        foreach (Instruction load in _body.Instructions.Where(instruction => cold && instruction.Operand is float or double).ToList())
        {
            double value = load.Operand is float single ? single : (double)load.Operand;
            if (BitConverter.DoubleToInt64Bits(value) == BitConverter.DoubleToInt64Bits((sbyte)value))
            {
                _body.GetILProcessor().InsertAfter(load, Instruction.Create(load.Operand is float ? OpCodes.Conv_R4 : OpCodes.Conv_R8));
                Change(load, OpCodes.Ldc_I4, (int)value);
            }
        }
    }

    /// <summary>Object's constructor does nothing.</summary>
    private void SkipObjectConstructor()
    {
        if (_body.Instructions.FirstOrDefault(instruction => Is(instruction, OpCodes.Call) && instruction.Operand is MethodReference { Name: ".ctor", DeclaringType.FullName: "System.Object" }) is { } call
            && Is(call.Previous, OpCodes.Ldarg) && !IsTarget(call.Previous) && !IsTarget(call) && !_body.HasExceptionHandlers)
        {
            _body.Instructions.Remove(call.Previous);
            _body.Instructions.Remove(call);
        }
    }

    private bool IsTarget(Instruction target) =>
        _body.Instructions.Any(instruction => instruction.Operand == target || (instruction.Operand is Instruction[] cases && cases.Contains(target)));
}
