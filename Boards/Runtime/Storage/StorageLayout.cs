namespace Dwell.Runtime.Storage;

/// <summary>The slots, and where they lie in a device that is one run of bytes, such as an EEPROM or a single file.</summary>
public static class StorageLayout
{
    public const int PageSize = 64;
    public const int SlotCount = 4;
    public const int TotalSize = 32768;

    /// <summary>The first of the two slots for what the firmware notes by itself: the last trip, and what is running.</summary>
    public const int StateSlots = 0;

    /// <summary>The first of the two slots that save writes.</summary>
    public const int SettingsSlots = 2;

    private const int StateSize = 512;
    private const int SettingsSize = TotalSize / 2 - StateSize;

    public static int Size(int slot) => slot < SettingsSlots ? StateSize : SettingsSize;

    public static int Offset(int slot) => slot < SettingsSlots ? slot * StateSize : 2 * StateSize + (slot - SettingsSlots) * SettingsSize;
}
