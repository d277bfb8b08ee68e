using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Dwell.Shrink;

/// <summary>An application's own assemblies, which may be changed, and the packages that they refer to.</summary>
internal sealed class WholeProgram : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition> _assemblies = [];

    public WholeProgram(string[] own, IEnumerable<string> packages)
    {
        Modules = [.. own.Select(Read)];
        _ = packages.Select(Read).ToList();

        // Instructions are in their long forms until they are written, so that code can be added anywhere.
        Bodies.ToList().ForEach(body => body.SimplifyMacros());
        FixedMethodNames = [.. Types.SelectMany(Ancestors).Where(type => !Owns(type)).SelectMany(type => type.Methods).Where(method => method.IsVirtual).Select(method => method.Name)];

        // nanoCLR finds an explicit implementation by the full name of the method that it implements.
        foreach (MethodDefinition implementation in Types.SelectMany(type => type.Methods).Where(method => method.HasOverrides))
        {
            FixedMethodNames.UnionWith([implementation.Name, .. implementation.Overrides.Select(method => method.Name)]);
            FixedTypes.UnionWith(implementation.Overrides.Select(method => method.DeclaringType.Resolve()));
        }

        // An application without a Main is a test suite, which its launcher explores by reflection.
        FixedTypes.UnionWith(Application.EntryPoint == null ? Application.GetTypes() : []);
        FixedTypes.UnionWith(Modules.Select(module => module.GetType("<Module>")));

        // What a fixed type overrides or implements must keep its name too.
        FixedMethodNames.UnionWith(FixedTypes.SelectMany(type => type.Methods).Where(method => method.IsVirtual).Select(method => method.Name));
    }

    public ModuleDefinition[] Modules { get; }

    public ModuleDefinition Application => Modules[^1];

    public IEnumerable<TypeDefinition> Types => Modules.SelectMany(module => module.GetTypes());

    public IEnumerable<MethodBody> Bodies => Types.SelectMany(type => type.Methods).Where(method => method.HasBody).Select(method => method.Body);

    /// <summary>Types that stay whole, with all their names.</summary>
    public HashSet<TypeDefinition> FixedTypes { get; } = [];

    /// <summary>The names of virtual methods that a package or the runtime may call.</summary>
    public HashSet<string> FixedMethodNames { get; }

    public bool Owns(TypeDefinition type) => Modules.Contains(type.Module);

    /// <summary>Whether something outside the program looks a method up by its name.</summary>
    public bool IsFixed(MethodDefinition method) =>
        FixedTypes.Contains(method.DeclaringType) || method.IsRuntime || (method.IsVirtual && FixedMethodNames.Contains(method.Name));

    public void Write(string folder)
    {
        Bodies.ToList().ForEach(body => body.OptimizeMacros());
        foreach (ModuleDefinition module in Modules)
        {
            module.Write(Path.Combine(folder, module.Name));
        }
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name) => _assemblies.GetValueOrDefault(name.Name) ?? throw new AssemblyResolutionException(name);

    public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (AssemblyDefinition assembly in _assemblies.Values)
        {
            assembly.Dispose();
        }
    }

    private static IEnumerable<TypeDefinition> Ancestors(TypeDefinition type) =>
        type.Interfaces.Select(entry => entry.InterfaceType).Append(type.BaseType).OfType<TypeReference>()
            .Select(parent => parent.Resolve())
            .SelectMany(parent => Ancestors(parent).Append(parent));

    private ModuleDefinition Read(string path)
    {
        var assembly = AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this, InMemory = true });
        _assemblies[assembly.Name.Name] = assembly;
        return assembly.MainModule;
    }
}
