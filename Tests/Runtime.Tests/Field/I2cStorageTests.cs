using Dwell.Drivers.Buses;
using Dwell.Runtime.Storage;

namespace Dwell.Runtime.Tests.Field;

public class I2cStorageTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Settings_and_the_last_trip_survive_on_a_chip(int busyPolls)
    {
        var site = new Site(new I2cStorage(new Chip { BusyPolls = busyPolls }));
        site.Ok("set sp 1", "save", "set sp 2 limit.high 10 mode manual", "save");
        site.Run(1);
        site.PowerCycle();
        Assert.Equal(("2", "loaded", "limit-high"), (site.Get("sp"), site.Get("store.boot"), site.Get("trip.cause")));
    }

    [Theory]
    [InlineData(I2cStatus.NotAcknowledged, "the memory chip does not answer")]
    [InlineData(I2cStatus.BusError, "the I2C bus is stuck")]
    public void A_failed_bus_is_named(I2cStatus status, string words)
    {
        var site = new Site(new I2cStorage(new Chip { Failure = status }));
        Assert.Equal("unreadable", site.Get("store.boot"));
        Assert.Equal("device not saved: " + words, site.Rig.Err("save"));
    }

    [Fact]
    public void A_write_protected_chip_is_noticed() =>
        Assert.Contains("write-protected", new Site(new I2cStorage(new Chip { Protected = true })).Rig.Err("save"));

    /// <summary>A 24LC256: a write wraps within its page of 64 bytes, and the chip does not answer while it programs.</summary>
    private sealed class Chip : II2cDevice
    {
        private readonly byte[] _cells = [.. Enumerable.Repeat((byte)0xFF, 32768)];
        private int _busy;

        public int BusyPolls { get; init; }

        public I2cStatus Failure { get; init; }

        public bool Protected { get; init; }

        public I2cStatus Write(byte[] send) => WriteRead(send, []);

        public I2cStatus WriteRead(byte[] send, byte[] receive)
        {
            if (Failure != I2cStatus.Done || _busy-- > 0)
            {
                return Failure == I2cStatus.Done ? I2cStatus.NotAcknowledged : Failure;
            }

            int address = send[0] << 8 | send[1];
            for (int i = 2; i < send.Length && !Protected; i++)
            {
                _cells[(address & ~63) | ((address + i - 2) & 63)] = send[i];
                _busy = BusyPolls;
            }

            Array.Copy(_cells, address, receive, 0, receive.Length);
            return I2cStatus.Done;
        }

        public void Dispose()
        {
        }
    }
}
