using System.Buffers;

namespace Huffkit.Interop;

internal static unsafe class Buffers
{
    /// <summary>The size in bytes, which can be more than an <see cref="int"/> holds.</summary>
    internal static nuint SizeOf<T>(ReadOnlySpan<T> items)
        where T : unmanaged => (nuint)items.Length * (nuint)sizeof(T);

    /// <summary>The length of an array that holds just these bytes.</summary>
    internal static int LengthOf<T>(ulong size)
        where T : unmanaged
    {
        (ulong length, ulong rest) = Math.DivRem(size, (ulong)sizeof(T));
        if (rest != 0)
        {
            string message = $"The content has {size} bytes, which do not fill items of {sizeof(T)}.";
            throw new HuffmanException(HuffmanStatus.Damaged, message);
        }
        return length <= (ulong)Array.MaxLength ? (int)length : throw TooLong();
    }

    internal static HuffmanException TooLong() =>
        new(HuffmanStatus.LimitPassed, "The result is too long for an array. Use a HuffmanStream.");

    /// <summary>The length to try after one that was too small.</summary>
    internal static int Grown(int length) =>
        length < Array.MaxLength ? (int)Math.Min(2L * length + 1, Array.MaxLength) : throw TooLong();

    internal static T[] Copy<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        T[] copy = GC.AllocateUninitializedArray<T>(items.Length);
        items.CopyTo(copy);
        return copy;
    }
}

/// <summary>Borrowed room for a result whose length is not known beforehand.</summary>
internal readonly ref struct Scratch<T>(int length)
{
    internal T[] Items { get; } = ArrayPool<T>.Shared.Rent(length);

    public void Dispose() => ArrayPool<T>.Shared.Return(Items);
}
