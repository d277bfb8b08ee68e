namespace System;

/// <summary>Part of nanoFramework's mscorlib.</summary>
internal readonly struct SpanByte(byte[] bytes)
{
    public int Length => bytes.Length;

    public byte this[int index]
    {
        get => bytes[index];
        set => bytes[index] = value;
    }

    public static implicit operator SpanByte(byte[] array) => new(array);
}
