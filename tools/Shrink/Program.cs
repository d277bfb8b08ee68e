using Mono.Cecil.Rocks;

namespace Dwell.Shrink;

/// <summary>
/// Makes an application's own assemblies smaller before the metadata processor converts them. build/Image.targets calls
/// it with a file whose lines are "own PATH", the application last, and "package PATH". Packages are never changed.
/// </summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        if (args is not [string list, string folder])
        {
            Console.Error.WriteLine("usage: Dwell.Shrink LIST OUTPUT-FOLDER");
            return 2;
        }

        ILookup<string, string> paths = File.ReadLines(list).Select(line => line.Split(' ', 2)).ToLookup(words => words[0], words => words[1]);
        using var program = new WholeProgram([.. paths["own"]], paths["package"]);

        // Code can be added anywhere while instructions are in their long forms.
        program.Bodies.ToList().ForEach(body => body.SimplifyMacros());
        TextPacker.Run(program);
        Peephole.Run(program);
        program.Bodies.ToList().ForEach(body => body.OptimizeMacros());

        TypeFolder.ReplaceEnums(program);
        new Trimmer(program).Run();
        TypeFolder.JoinStaticClasses(program);
        File.WriteAllLines(Path.Combine(folder, "names.map"), new Renamer(program).Run());
        Merger.Run(program);
        program.Write(folder);
        return 0;
    }
}
