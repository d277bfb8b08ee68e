using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Dwell.NanoBoard;
using Dwell.Tests;

namespace Dwell.Boards.Tests;

/// <summary>These need nanoFramework's packages, and some a nanoCLR. Without them they are skipped.</summary>
public class ImageTests
{
    // What the real image holds beyond the virtual board: four threads with their stacks, and the libraries' larger objects.
    private const int ThreadsAndLibrariesBytes = 5300;

    [Theory]
    [InlineData("Boards/Esp32", "dwell-esp32.bin", "System.IO.FileSystem")]
    [InlineData("Boards/Stm32", "dwell-stm32.bin", "nanoFramework.Hardware.Stm32")]
    public void An_image_is_its_assemblies_end_to_end_within_256_KB(string project, string name, string library)
    {
        string output = NanoClr.Build(project);
        byte[] image = File.ReadAllBytes(Path.Combine(output, name));
        string[] parts = NanoTools.Assemblies(output);

        Assert.InRange(image.Length, 1, 256 * 1024);
        Assert.Equal(parts.Sum(part => (new FileInfo(part).Length + 3) / 4 * 4), image.Length);
        Assert.All(parts, part => Assert.Equal(0, image.AsSpan().IndexOf(File.ReadAllBytes(part)) % 4));
        Assert.Contains(library, parts.Select(Path.GetFileNameWithoutExtension));
        Assert.DoesNotContain("VirtualBoard", File.ReadAllText(Path.Combine(output, Path.ChangeExtension(name, "map"))));
    }

    [Fact]
    public void A_shrunk_board_on_nanoCLR_says_what_the_desktop_says()
    {
        List<string> onDesktop = [];
        Session.Run(onDesktop.Add);
        Assert.Contains(onDesktop, line => line.Contains("fault=sensor-open", StringComparison.Ordinal));
        Assert.Equal(onDesktop, NanoClr.Run("Tests/NanoBoard").Where(line => line[0] == '=').Select(line => line[1..]));
    }

    [Fact]
    public void Four_loops_fit_in_64_KB_of_heap()
    {
        int objects = Figure(NanoClr.Run32("Tests/NanoBoard"), @"^heap (\d+)");

        // The real image loads, and reports its assemblies' tables, before it stops for want of pins.
        int tables = Figure(NanoClr.Run32("Boards/Esp32"), @"^Total: \((\d+) RAM");
        TestContext.Current.SendDiagnosticMessage($"objects {objects}, assembly tables {tables}");
        Assert.InRange(objects + tables + ThreadsAndLibrariesBytes, 0, 64 * 1024);
    }

    [Theory]
    [InlineData("Controllers")]
    [InlineData("Drivers")]
    public void A_library_packs_in_nanoFrameworks_layout(string project)
    {
        // Packing needs the same packages as an image.
        NanoClr.Build("Boards/Stm32");
        string folder = Repository.File("artifacts/packing");
        (int status, string log) = NanoTools.Execute("dotnet", ["pack", Repository.File(project), "-o", folder, "--artifacts-path", folder]);
        Assert.True(status == 0, log);

        using ZipArchive package = ZipFile.OpenRead(Path.Combine(folder, $"Dwell.{project}.{Runtime.Firmware.Version}.nupkg"));
        Assert.Equal(
            "dll pdb pdbx pe xml".Split(' ').Select(kind => $"lib/Dwell.{project}.{kind}"),
            package.Entries.Select(entry => entry.FullName).Where(name => name.StartsWith("lib/", StringComparison.Ordinal)).Order());
        Assert.StartsWith("NFMRK1", Text($"lib/Dwell.{project}.pe"));
        Assert.Contains("<dependency id=\"nanoFramework.CoreLibrary\" version=\"1.17.11\"", Text($"Dwell.{project}.nuspec"));

        string Text(string entry) => new StreamReader(package.GetEntry(entry)!.Open()).ReadToEnd();
    }

    private static int Figure(string[] lines, string pattern) =>
        int.Parse(Assert.Single(lines.Select(line => Regex.Match(line, pattern)), match => match.Success).Groups[1].Value, CultureInfo.InvariantCulture);
}
