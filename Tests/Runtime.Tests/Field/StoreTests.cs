using Dwell.Runtime.Parameters;
using Dwell.Runtime.Storage;
using static Dwell.Runtime.Tests.Field.MemoryStorage;

namespace Dwell.Runtime.Tests.Field;

public class StoreTests
{
    private const int First = StorageLayout.SettingsSlots;
    private const int Second = First + 1;

    public static TheoryData<string> PresetNames => [.. Presets.Names.Split(['|', ' '], StringSplitOptions.RemoveEmptyEntries)];

    [Theory]
    [MemberData(nameof(PresetNames))]
    public void Every_saved_setting_comes_back_with_the_loop_off(string preset)
    {
        var site = new Site();
        site.Ok("preset " + preset, "set loop4.sp 42 prog8.seg16.soak 77 modbus.unit 9 in8.cal.offset 1.5", "set mode manual", "save");
        string[] before = site.Dump();
        site.PowerCycle();
        Assert.Equal(before, site.Dump());
        Assert.Equal(("loaded", "off"), (site.Get("store.boot"), site.Get("mode")));
    }

    [Theory]
    [InlineData("9.8999", 9.8999f)]
    [InlineData("14", 14f)]
    [InlineData("-0.05", -0.05f)]
    [InlineData("1.2345e-9", 1.2345e-9f)]
    public void A_number_is_the_same_float_after_a_reload(string text, float value)
    {
        var site = new Site();
        site.Ok("set sp " + text, "save");
        site.PowerCycle();
        Assert.Equal(value, site.Number("sp"));
    }

    [Fact]
    public void A_model_learned_while_running_is_saved()
    {
        var site = new Site();
        site.Ok("preset rca-spm", "hil on", "set mode auto");
        string trained = site.Get("apc.experience");
        Plants.Plant bath = Plants.Benchmarks.PlantCatalog.Create("rca-spm");
        bath.Start(0.25);
        site.Rig.Run(bath, 2000);
        site.Ok("save");
        string learned = site.Get("apc.experience");
        site.PowerCycle();
        Assert.NotEqual(trained, learned);
        Assert.Equal(learned, site.Get("apc.experience"));
    }

    [Theory]
    [InlineData(Medium.Fram)]
    [InlineData(Medium.Eeprom)]
    [InlineData(Medium.File)]
    internal void A_save_cut_at_any_byte_leaves_the_old_settings_or_the_new(Medium medium)
    {
        const string Edit = "set sp 3 limit.high 900 pid.kp 3 prog2.seg16.soak 3";
        var site = new Site(new MemoryStorage { Kind = medium });
        site.Ok("set sp 1 pid.kp 1 loop2.sp 1", "save", "set sp 2 pid.kp 2 prog2.seg16.soak 2", "save");
        MemoryStorage before = site.Memory.Copy();
        float[] old = Values(site);
        site.Ok(Edit, "save");
        float[] fresh = Values(site);
        int length = site.Memory.Slots[First].Count;
        int olds = 0;
        for (int cut = 0; cut < length; cut++)
        {
            site = new Site(before.Copy());
            site.Memory.BytesUntilCut = cut;
            site.Ok(Edit);
            Assert.Equal("device not saved: the power failed", site.Rig.Err("save"));
            site.PowerCycle();
            bool isOld = Values(site).SequenceEqual(old);
            Assert.True(isOld ? olds++ == cut : Values(site).SequenceEqual(fresh), $"cut at byte {cut}");
        }

        // Only the padding of the last page is not needed.
        Assert.InRange(olds, length - StorageLayout.PageSize, length);
    }

    [Fact]
    public void Cuts_in_a_row_never_harm_the_last_good_copy()
    {
        var site = new Site();
        site.Ok("set sp 5", "save");
        for (int cut = 20; cut < 400; cut += 90)
        {
            site.Memory.BytesUntilCut = cut;
            site.Ok("set sp 6");
            site.Rig.Err("save");
            site.PowerCycle();
            Assert.Equal(("5", "backup"), (site.Get("sp"), site.Get("store.boot")));
        }
    }

    [Theory]
    [InlineData(0x00, "blank", "defaults: nothing is saved")]
    [InlineData(0xFF, "blank", "defaults: nothing is saved")]
    [InlineData(0x44, "damaged", "defaults: the saved settings are damaged")]
    public void A_store_of_one_repeated_byte_gives_the_defaults_and_says_so(byte fill, string boot, string words)
    {
        var memory = new MemoryStorage();
        Array.ForEach(memory.Slots, slot => slot.AddRange(Enumerable.Repeat(fill, 20_000)));
        var site = new Site(memory);
        Assert.Equal(new Site().Dump(), site.Dump());
        Assert.Contains("store.boot=" + boot, site.Rig.Ask("status")[0]);
        Assert.Contains(site.Rig.Unasked, line => line.EndsWith(words, StringComparison.Ordinal));
        site.Ok("set sp 8", "save");
        site.PowerCycle();
        Assert.Equal("8", site.Get("sp"));
    }

    [Fact]
    public void Any_flipped_bit_in_the_newest_record_brings_back_the_one_before()
    {
        byte[] newest = Records.Make(2, (1, 1, 200));
        for (int bit = 0; bit < 8 * newest.Length; bit++)
        {
            byte[] flipped = [.. newest];
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
            Site site = Holding(Records.Make(1, (1, 1, 100)), flipped);
            Assert.Equal(("100", "backup"), (site.Get("sp"), site.Get("store.boot")));
        }
    }

    [Fact]
    public void A_record_that_never_ends_is_read_no_further_than_its_slot()
    {
        var memory = new MemoryStorage();
        memory.Slots[First].AddRange([.. "DWL\u0001"u8, .. Enumerable.Repeat((byte)1, 1_000_000)]);
        int pages = 0;
        memory.OnAccess = () => pages++;
        Assert.Equal("damaged", new Site(memory).Get("store.boot"));
        Assert.InRange(pages, 1, StorageLayout.TotalSize / StorageLayout.PageSize);
    }

    [Fact]
    public void A_record_of_another_version_is_not_read_as_this_one()
    {
        byte[] record = Records.Make(1, (1, 1, 100));
        record[3] = 2;
        Records.Seal(record);
        Site site = Holding(record, []);
        Assert.Equal(("0", "damaged"), (site.Get("sp"), site.Get("store.boot")));
    }

    [Fact]
    public void The_newer_record_wins_across_the_wrap_of_the_sequence_number() =>
        Assert.Equal("2", Holding(Records.Make(0, (1, 1, 2)), Records.Make(uint.MaxValue, (1, 1, 1))).Get("sp"));

    [Fact]
    public void Ids_of_a_later_release_are_skipped_and_missing_ones_get_their_defaults()
    {
        Site site = Holding(Records.Make(1, (1, 499, 7), (99, 1, 7), (1, 29, 7), (1, 1, 55)), []);
        Assert.Equal(("55", "1800", "loaded"), (site.Get("sp"), site.Get("limit.high"), site.Get("store.boot")));
    }

    [Fact]
    public void A_record_cannot_start_a_loop_by_holding_a_mode() =>
        Assert.Equal("off", Holding(Records.Make(1, (1, 3, 1), (1, 4, 100)), []).Get("mode"));

    [Fact]
    public void A_record_that_the_firmware_refuses_is_not_half_applied_and_is_overwritten_first()
    {
        byte[] good = Records.Make(1, (1, 1, 100));
        Site site = Holding(good, Records.Make(2, (2, 1, 200), (1, 11, 90), (1, 12, 10)));
        Assert.Equal(("100", "0", "backup"), (site.Get("sp"), site.Get("loop2.sp"), site.Get("store.boot")));
        Assert.Contains("out.min 90 must be below out.max 10", site.Ok("store"));
        site.Ok("save");
        Assert.Equal(good, site.Memory.Slots[First]);
        Assert.Equal("3", site.Get("store.saves"));
    }

    [Fact]
    public void A_value_out_of_range_is_refused_by_name()
    {
        Site site = Holding(Records.Make(1, (1, 1, 100), (1, 12, float.NaN)), []);
        Assert.Equal(("0", "refused", "loop1.out.max is out of range"), (site.Get("sp"), site.Get("store.boot"), site.Ok("store")));
    }

    [Fact]
    public void A_bad_learned_model_does_not_cost_the_settings()
    {
        new Settings().Find("apc.a1", out _, out int id);
        Site site = Holding(Records.Make(1, (1, 1, 100), (1, id, float.PositiveInfinity)), []);
        Assert.Equal(("100", "unlearned"), (site.Get("sp"), site.Get("store.boot")));
    }

    [Fact]
    public void A_store_that_cannot_be_read_gives_the_defaults_and_a_later_save_still_wins()
    {
        var site = new Site();
        site.Ok("set sp 1", "save", "set sp 2", "save");
        site.Memory.OnAccess = () => throw new IOException("no chip");
        site.PowerCycle();
        Assert.Equal(("0", "unreadable", "no chip"), (site.Get("sp"), site.Get("store.boot"), site.Ok("store")));
        Assert.Equal("device not saved: no chip", site.Rig.Err("save"));
        Assert.Equal("on", site.Get("store.failed"));
        site.Memory.OnAccess = null;
        site.Ok("set sp 3", "save");
        site.PowerCycle();
        Assert.Equal("3", site.Get("sp"));
    }

    [Fact]
    public void A_read_that_fails_at_any_page_of_a_load_leaves_the_defaults()
    {
        var saved = new Site();
        saved.Ok("preset effusion", "set loop2.sp 5 modbus.unit 3 prog1.passes 2", "lock 1234", "save");
        int pages = 0;
        saved.Memory.OnAccess = () => pages++;
        saved.PowerCycle();
        string[] defaults = new Site().Dump();
        for (int failing = 0; failing < pages; failing++)
        {
            int left = failing;
            MemoryStorage memory = saved.Memory.Copy();
            memory.OnAccess = () => _ = left-- > 0 ? 0 : throw new IOException("no chip");
            var site = new Site(memory);
            Assert.Equal(("unreadable", "off"), (site.Get("store.boot"), site.Get("locked")));
            Assert.Equal(defaults, site.Dump());
        }
    }

    [Fact]
    public void Saving_the_same_settings_again_writes_nothing()
    {
        var site = new Site();
        site.Ok("set sp 1", "save", "save", "set sp 2", "set sp 1", "save");
        Assert.Equal([0, 0, 1, 0], site.Memory.Writes);
    }

    [Fact]
    public void Unsaved_shows_a_changed_setting_and_not_a_changed_mode()
    {
        var site = new Site();
        site.Ok("set mode manual");
        Assert.Equal("off", site.Get("store.unsaved"));
        site.Ok("set mode off loop3.sp 4");
        Assert.Equal("on", site.Get("store.unsaved"));
        site.Ok("save");
        Assert.Equal("off", site.Get("store.unsaved"));
    }

    [Fact]
    public void The_control_thread_samples_at_every_step_of_a_save()
    {
        var site = new Site();
        site.Ok(Site.Tuning, "set sp 100 mode auto");
        int accesses = 0;
        site.Memory.OnAccess = () =>
        {
            long clockMs = 1000L * accesses++;
            var control = new Thread(() => site.Firmware.Tick(clockMs));
            control.Start();
            Assert.True(control.Join(10_000), "the tick waited for the save");
        };
        site.Ok("save");
        Assert.InRange(accesses, 10, 1000);
        Assert.Equal((accesses, "0"), (site.Firmware.Loops[0].Samples, site.Get("overruns")));
    }

    [Fact]
    public void A_saved_pin_locks_the_board_at_power_up()
    {
        var site = new Site();
        site.Ok("lock 0123", "save");
        site.PowerCycle();
        Assert.StartsWith("locked", site.Rig.Err("set sp 1"));
        site.Ok("unlock 0123", "set sp 1");
    }

    [Fact]
    public void The_largest_record_fits_its_slot()
    {
        // A gap pays for the word that begins the next run.
        int words = 4 + new Settings().Blocks.Sum(block => block.Values.Length + 2);
        Assert.InRange(4 * words + StorageLayout.PageSize, 0, StorageLayout.Size(First));
        Assert.Equal(StorageLayout.TotalSize, StorageLayout.Offset(Second) + StorageLayout.Size(Second));
    }

    private static float[] Values(Site site) => [.. site.Firmware.Settings.Blocks.Skip(1).SelectMany(block => block.Values)];

    private static Site Holding(byte[] first, byte[] second)
    {
        var memory = new MemoryStorage();
        memory.Slots[First].AddRange(first);
        memory.Slots[Second].AddRange(second);
        return new Site(memory);
    }
}
