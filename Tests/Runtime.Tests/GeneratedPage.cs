using Dwell.Tests;

namespace Dwell.Runtime.Tests;

/// <summary>A page of the manual that a test writes from the firmware's own tables.</summary>
internal static class GeneratedPage
{
    public const string Command = "DWELL_UPDATE_DOCS=1 dotnet test Tests/Runtime.Tests --filter PageTests";

    public static void AssertCurrent(string page, string text)
    {
        if (Environment.GetEnvironmentVariable("DWELL_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(Repository.File(page), text);
        }

        Assert.True(File.ReadAllText(Repository.File(page)).ReplaceLineEndings("\n") == text, $"{page} is out of date; run {Command}");
    }
}
