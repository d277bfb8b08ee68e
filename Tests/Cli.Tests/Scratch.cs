using System.Text.Json;

namespace Dwell.Cli.Tests;

/// <summary>A temporary folder, and dwell run in process on files in it. An argument <c>@name</c> is the file of that name.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("dwell-");

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public void Write(string name, string text) => File.WriteAllText(this[name], text);

    public (int Status, string Output, string Error) Run(string arguments)
    {
        using StringWriter output = new(), error = new();
        string[] words = [.. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word[0] == '@' ? this[word[1..]] : word)];
        return (Program.Run(words, output, error), output.ToString(), error.ToString());
    }

    public JsonElement Json(string arguments)
    {
        var (status, output, error) = Run(arguments + " --json");
        Assert.True(status == 0, error);
        return JsonElement.Parse(output);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
