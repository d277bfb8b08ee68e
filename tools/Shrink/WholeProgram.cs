using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Dwell.Shrink;

/// <summary>An application's own assemblies, which may be changed, and the packages that they refer to.</summary>
internal sealed class WholeProgram : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition> _assemblies = [];
    private readonly Dictionary<string, string> _paths;
    private readonly string[] _own;

    public WholeProgram(string[] own, IEnumerable<string> packages)
    {
        _paths = own.Concat(packages).ToDictionary(path => Path.GetFileNameWithoutExtension(path));
        _own = own;
        Modules = [.. own.Select(path => Read(Path.GetFileNameWithoutExtension(path)).MainModule)];

        // Until they are written, the assemblies point straight at each other's definitions, so names and homes can change.
        var linker = new Relinker(reference => reference.Resolve() is MemberReference definition && Modules.Contains(definition.Module) ? definition : reference);
        Types.ToList().ForEach(linker.Run);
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

    public List<ModuleDefinition> Modules { get; }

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
        foreach (ModuleDefinition module in Modules)
        {
            var importer = new Relinker(reference => reference switch
            {
                TypeReference type => module.ImportReference(type),
                FieldReference field => module.ImportReference(field),
                _ => module.ImportReference((MethodReference)reference),
            });
            module.GetTypes().ToList().ForEach(importer.Run);
            module.Write(Path.Combine(folder, module.Name));
        }
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name) => _paths.ContainsKey(name.Name) ? Read(name.Name) : throw new AssemblyResolutionException(name);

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

    /// <summary>A type can move to another assembly only if nothing of it is left to be read later.</summary>
    private AssemblyDefinition Read(string name) => _assemblies.GetValueOrDefault(name) ?? (_assemblies[name] = AssemblyDefinition.ReadAssembly(
        _paths[name], new ReaderParameters(_own.Contains(_paths[name]) ? ReadingMode.Immediate : ReadingMode.Deferred) { AssemblyResolver = this, InMemory = true }));
}
