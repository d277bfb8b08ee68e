using System.Text.RegularExpressions;
using Dwell.Tests;

namespace Dwell.Runtime.Tests;

public class OnDeviceSuiteTests
{
    // The launcher swallows failures and can stop early, so its lines are counted against the suite's source.
    [Fact]
    public void Every_on_device_test_passes_on_nanoCLR()
    {
        string[] results = [.. NanoClr.Run("Tests/OnDevice").Where(line => line.StartsWith("Test ", StringComparison.Ordinal))];
        int declared = Directory.GetFiles(Repository.File("Tests/OnDevice"), "*Tests.cs")
            .Sum(file => Regex.Count(File.ReadAllText(file), @"\[TestMethod\]|DataRow\("));

        Assert.All(results, line => Assert.True(line.StartsWith("Test passed,", StringComparison.Ordinal), line));
        Assert.NotEmpty(results);
        Assert.Equal(declared, results.Length);
    }
}
