namespace Dwell.Tests;

/// <summary>Finds the checkout's files, and tools that a test can use when they are installed.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>A file of public data, which is kept outside the repository. Skips the test when it is absent.</summary>
    public static string PublicData(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("DWELL_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        string path = Path.Combine(folder, relativePath);
        Assert.SkipUnless(System.IO.File.Exists(path), $"Needs the public data file {relativePath}; set DWELL_DATA to its folder.");
        return path;
    }

    /// <summary>The full path of a program on PATH. Skips the test when it is absent.</summary>
    public static string Tool(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(System.IO.File.Exists);
        Assert.SkipWhen(path is null, $"Needs {name} on PATH.");
        return path!;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Firmware.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside a checkout.");
        }

        return folder.FullName;
    }
}
