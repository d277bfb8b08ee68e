using Dwell.Runtime.Modbus;
using Dwell.Runtime.Parameters;
using Dwell.Runtime.Storage;
using Dwell.Tests;

namespace Dwell.Runtime.Tests.Field;

/// <summary>The fixtures stand for boards in the field. Never write them again to make a test pass.</summary>
public class FixtureTests
{
    private const string Fixture = "Tests/Runtime.Tests/Field/Fixtures/version1";

    [Fact]
    public void A_version_1_store_loads_with_every_value_under_its_name_and_register()
    {
        byte[] image = File.ReadAllBytes(Repository.File(Fixture + ".bin"));
        var memory = new MemoryStorage();
        for (int slot = 0; slot < StorageLayout.SlotCount; slot++)
        {
            memory.Slots[slot].AddRange(image.Skip(StorageLayout.Offset(slot)).Take(StorageLayout.Size(slot)));
        }

        var site = new Site(memory);
        Assert.Equal(("loaded", "on", "limit-high", "1600"), (site.Get("store.boot"), site.Get("locked"), site.Get("trip.cause"), site.Get("trip.pv")));
        site.Ok("unlock 4711");

        string[][] lines = [.. File.ReadLines(Repository.File(Fixture + ".txt")).Where(line => line[0] != '#').Select(line => line.Split(' '))];
        Assert.InRange(lines.Length, 300, 3000);
        Assert.All(lines, words =>
        {
            Assert.Equal(words[2], site.Get(words[1]));
            site.Firmware.Settings.Find(words[1], out ParameterBlock block, out int id);
            Assert.Equal(int.Parse(words[0], null), RegisterMap.FloatRegister(block, id));
        });
    }
}
