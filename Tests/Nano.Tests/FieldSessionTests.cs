using Dwell.Tests;

namespace Dwell.Nano;

public class FieldSessionTests
{
    [Fact]
    public void The_store_a_profile_and_Modbus_give_the_same_bytes_on_nanoCLR()
    {
        List<string> onDesktop = [];
        FieldSession.Run(onDesktop.Add);
        Assert.Superset(new HashSet<string> { "= ok 9.8999", "= ok 14", "= ok -0.05", "= ok 1.2345e-9" }, onDesktop.ToHashSet());
        Assert.Contains(onDesktop, line => line.Contains("resumed, ramping", StringComparison.Ordinal));
        Assert.Contains(onDesktop, line => line.Contains("profile.state=completed", StringComparison.Ordinal));
        Assert.Contains(onDesktop, line => line.Contains("requests=406", StringComparison.Ordinal));

        string[] onNano = NanoClr.Run("Tests/Nano", "Job=Field");
        Assert.True(onNano.Contains("job done"), string.Join('\n', onNano.TakeLast(20)));
        Assert.Equal(onDesktop, onNano.Where(line => line[0] == '='));
    }
}
