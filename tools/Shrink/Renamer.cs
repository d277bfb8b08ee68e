using Mono.Cecil;

namespace Dwell.Shrink;

/// <summary>Gives types and members names of a letter or two. A .pe file holds each name once, so members of different types share them.</summary>
internal sealed class Renamer(WholeProgram program)
{
    private readonly Dictionary<string, string> _virtualNames = [];

    /// <returns>The lines of a map from the new names to the old, for reading a stack trace.</returns>
    public List<string> Run()
    {
        List<string> map = [];

        // nanoCLR runs static constructors by assembly and then by name, an order that names of one length keep.
        TypeDefinition[] types = [.. program.Types.Except(program.FixedTypes).OrderBy(type => program.Modules.IndexOf(type.Module)).ThenBy(type => type.FullName, StringComparer.OrdinalIgnoreCase)];
        string[] fullNames = [.. types.Select(type => type.FullName)];
        foreach ((int index, TypeDefinition type) in types.Index())
        {
            type.Namespace = "";
            type.Name = Letters(26 + index, 'a');
            map.Add($"{type.Name} {fullNames[index]}");
            foreach ((int place, FieldDefinition field) in type.Fields.Where(field => !field.IsRuntimeSpecialName).Index())
            {
                field.Name = Letters(place, 'a');
            }

            int plain = 0;
            foreach (MethodDefinition method in type.Methods.Where(method => !method.IsConstructor && !program.IsFixed(method)).ToList())
            {
                string name = method.IsVirtual ? VirtualName(method.Name) : Letters(plain++, 'a');
                map.Add($"{type.Name}::{name} {fullNames[index]}::{method.Name}");
                method.Name = name;
            }
        }

        return map;
    }

    /// <summary>a to z, then aa to zz, and so on.</summary>
    private static string Letters(int number, char first) => (number < 26 ? "" : Letters(number / 26 - 1, first)) + (char)(first + number % 26);

    /// <summary>An override is found by its name. Capitals keep any other method from being taken for one.</summary>
    private string VirtualName(string name) =>
        _virtualNames.TryGetValue(name, out string? known) ? known : _virtualNames[name] = Letters(_virtualNames.Count, 'A');
}
