using Huffkit.Interop;
using static Huffkit.Interop.Native;

namespace Huffkit;

/// <summary>Compresses and decompresses whole buffers. Any number of threads may call it at once.</summary>
public static unsafe class Huffman
{
    // A stated size is allocated at once up to this multiple of the input. Beyond it, only as data arrives.
    private const ulong TrustedRatio = 64;
    private const int FirstPieceSize = 64 << 10;

    /// <summary>Compresses bytes into a frame, or into the format that the options name.</summary>
    /// <param name="source">The plain data.</param>
    /// <param name="options">The options, or null for the static engine.</param>
    /// <returns>The compressed data.</returns>
    /// <exception cref="ArgumentException">An option is refused.</exception>
    /// <exception cref="HuffmanException">The data cannot be coded under these options.</exception>
    public static byte[] Compress(ReadOnlySpan<byte> source, HuffmanOptions? options = null) =>
        Compress<byte>(source, options);

    /// <summary>Compresses items, whose type chooses the width of the symbols and any byte lanes.</summary>
    /// <typeparam name="T">A number, <see cref="char"/>, or any other type without references.</typeparam>
    /// <inheritdoc cref="Compress(ReadOnlySpan{byte}, HuffmanOptions)"/>
    public static byte[] Compress<T>(ReadOnlySpan<T> source, HuffmanOptions? options = null)
        where T : unmanaged
    {
        using PooledCodec rented = RentEncoder<T>(options);
        // The bound of some legacy formats is many times the input, and hardly any input comes near it.
        ulong size = Buffers.SizeOf(source);
        int capacity = (int)Math.Min(size + (size / 256) + 2048, (ulong)Array.MaxLength);
        while (true)
        {
            using var scratch = new Scratch<byte>(capacity);
            if (TryCompress(rented.Codec, source, scratch.Items, out int written))
            {
                return Buffers.Copy<byte>(scratch.Items.AsSpan(0, written));
            }
            capacity = Buffers.Grown(scratch.Items.Length);
        }
    }

    /// <summary>Compresses bytes into a buffer of yours.</summary>
    /// <param name="source">The plain data.</param>
    /// <param name="destination">Room for the result. Any of it may change.</param>
    /// <param name="bytesWritten">The size of the result, or 0 if it does not fit.</param>
    /// <param name="options">The options, or null for the static engine.</param>
    /// <returns>False if the result does not fit. Any other failure throws.</returns>
    /// <exception cref="ArgumentException">An option is refused, or the buffers overlap.</exception>
    /// <exception cref="HuffmanException">The data cannot be coded under these options.</exception>
    public static bool TryCompress(
        ReadOnlySpan<byte> source, Span<byte> destination, out int bytesWritten, HuffmanOptions? options = null) =>
        TryCompress<byte>(source, destination, out bytesWritten, options);

    /// <summary>Compresses items into a buffer of yours.</summary>
    /// <typeparam name="T">The type, which chooses the width of the symbols and any byte lanes.</typeparam>
    /// <inheritdoc cref="TryCompress(ReadOnlySpan{byte}, Span{byte}, out int, HuffmanOptions)"/>
    public static bool TryCompress<T>(
        ReadOnlySpan<T> source, Span<byte> destination, out int bytesWritten, HuffmanOptions? options = null)
        where T : unmanaged
    {
        using PooledCodec rented = RentEncoder<T>(options);
        return TryCompress(rented.Codec, source, destination, out bytesWritten);
    }

    /// <summary>Gives a size of buffer that is enough to compress any input of a length.</summary>
    /// <param name="length">The length of the plain data.</param>
    /// <param name="options">The options that it will be compressed with.</param>
    /// <returns>The size in bytes.</returns>
    /// <exception cref="ArgumentException">The length is negative, or no span is large enough.</exception>
    public static int GetMaxCompressedLength(int length, HuffmanOptions? options = null) =>
        GetMaxCompressedLength<byte>(length, options);

    /// <summary>Gives a size of buffer that is enough to compress any so many items.</summary>
    /// <typeparam name="T">The type of the items.</typeparam>
    /// <inheritdoc cref="GetMaxCompressedLength(int, HuffmanOptions)"/>
    public static int GetMaxCompressedLength<T>(int length, HuffmanOptions? options = null)
        where T : unmanaged
    {
        long size = (long)length * sizeof(T);
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, int.MaxValue, nameof(length));
        using PooledCodec rented = RentEncoder<T>(options);
        nuint bound = huffkit_compress_bound(rented.Codec, (nuint)size);
        return bound <= int.MaxValue && (bound > 0 || length == 0)
            ? (int)bound
            : throw new ArgumentOutOfRangeException(nameof(length), length, "No span is large enough.");
    }

    /// <summary>Decompresses all the frames in a buffer, or the format that the options name.</summary>
    /// <param name="source">The compressed data.</param>
    /// <param name="options">The options. For untrusted input, set <see cref="HuffmanOptions.OutputLimit"/>.</param>
    /// <returns>The plain data.</returns>
    /// <exception cref="ArgumentException">An option is refused.</exception>
    /// <exception cref="HuffmanException">The input is bad, passes a limit, or needs what the options lack.</exception>
    public static byte[] Decompress(ReadOnlySpan<byte> source, HuffmanOptions? options = null) =>
        Decompress<byte>(source, options);

    /// <summary>Decompresses into an array of items. Content that ends within an item is damaged.</summary>
    /// <typeparam name="T">The type of the items, which a frame does not record.</typeparam>
    /// <inheritdoc cref="Decompress(ReadOnlySpan{byte}, HuffmanOptions)"/>
    public static T[] Decompress<T>(ReadOnlySpan<byte> source, HuffmanOptions? options = null)
        where T : unmanaged
    {
        using PooledCodec rented = RentDecoder(options);
        ulong size = DecompressedSize(rented.Codec, source);
        if (size > (TrustedRatio * (ulong)source.Length) + FirstPieceSize)
        {
            int? length = size == SizeUnknown ? null : Buffers.LengthOf<T>(size);
            return DecompressGrowing<T>(rented.Codec, source, length, readsOn: options?.Format is null);
        }
        T[] items = GC.AllocateUninitializedArray<T>(Buffers.LengthOf<T>(size));
        rented.Codec.Check(Decompress<T>(rented.Codec, source, items, out nuint written));
        Array.Resize(ref items, Buffers.LengthOf<T>(written));
        return items;
    }

    /// <summary>Decompresses into a buffer of yours.</summary>
    /// <param name="source">The compressed data.</param>
    /// <param name="destination">Room for the result. Any of it may change.</param>
    /// <param name="written">The length of the result, or 0 if it does not fit.</param>
    /// <param name="options">The options.</param>
    /// <returns>False if the result does not fit. Any other failure throws.</returns>
    /// <exception cref="ArgumentException">An option is refused, or the buffers overlap.</exception>
    /// <exception cref="HuffmanException">The input is bad, passes a limit, or needs what the options lack.</exception>
    public static bool TryDecompress(
        ReadOnlySpan<byte> source, Span<byte> destination, out int written, HuffmanOptions? options = null) =>
        TryDecompress<byte>(source, destination, out written, options);

    /// <summary>Decompresses into a buffer of items. Content that ends within an item is damaged.</summary>
    /// <typeparam name="T">The type of the items, which a frame does not record.</typeparam>
    /// <inheritdoc cref="TryDecompress(ReadOnlySpan{byte}, Span{byte}, out int, HuffmanOptions)"/>
    public static bool TryDecompress<T>(
        ReadOnlySpan<byte> source, Span<T> destination, out int written, HuffmanOptions? options = null)
        where T : unmanaged
    {
        using PooledCodec rented = RentDecoder(options);
        bool fits = rented.Codec.Fits(Decompress(rented.Codec, source, destination, out nuint size));
        written = fits ? Buffers.LengthOf<T>(size) : 0;
        return fits;
    }

    /// <summary>Finds the plain size from the headers, without decoding.</summary>
    /// <param name="source">All of the compressed data.</param>
    /// <param name="options">The options.</param>
    /// <returns>The size in bytes, or null for a legacy format that does not state it.</returns>
    /// <exception cref="HuffmanException">The input is truncated, claims more than it holds, or passes the limit.</exception>
    public static long? GetDecompressedLength(ReadOnlySpan<byte> source, HuffmanOptions? options = null)
    {
        using PooledCodec rented = RentDecoder(options);
        ulong size = DecompressedSize(rented.Codec, source);
        return size == SizeUnknown ? null : size <= long.MaxValue ? (long)size : throw Buffers.TooLong();
    }

    /// <summary>Recognises gzip, pack, sq and Tamayo's formats by their magic numbers.</summary>
    /// <param name="source">The first 16 KiB of a file, or all of a shorter one.</param>
    /// <returns>The format, or null for a frame and for anything else.</returns>
    public static HuffmanFormat? DetectFormat(ReadOnlySpan<byte> source)
    {
        fixed (byte* src = source)
        {
            HuffmanFormat format = huffkit_format_detect(src, (nuint)source.Length);
            return format == 0 ? null : format;
        }
    }

    private static PooledCodec RentEncoder<T>(HuffmanOptions? options)
        where T : unmanaged
    {
        options ??= HuffmanOptions.Default;
        return PooledCodec.Rent(options, Purpose.Encoding<T>(options));
    }

    private static PooledCodec RentDecoder(HuffmanOptions? options) =>
        PooledCodec.Rent(options ?? HuffmanOptions.Default, Purpose.Decoding);

    private static bool TryCompress<T>(Codec codec, ReadOnlySpan<T> source, Span<byte> destination, out int written)
        where T : unmanaged
    {
        fixed (void* src = source, dst = destination)
        {
            bool fits = codec.Fits(huffkit_compress(
                codec, src, Buffers.SizeOf(source), dst, (nuint)destination.Length, out nuint size));
            written = fits ? (int)size : 0;
            return fits;
        }
    }

    private static ulong DecompressedSize(Codec codec, ReadOnlySpan<byte> source)
    {
        fixed (byte* src = source)
        {
            codec.Check(huffkit_decompressed_size(codec, src, (nuint)source.Length, out ulong size));
            return size;
        }
    }

    private static HuffmanStatus Decompress<T>(Codec codec, ReadOnlySpan<byte> source, Span<T> destination, out nuint size)
        where T : unmanaged
    {
        fixed (void* src = source, dst = destination)
        {
            return huffkit_decompress(codec, src, (nuint)source.Length, dst, Buffers.SizeOf<T>(destination), out size);
        }
    }

    /// <summary>Decodes as a stream, into an array that grows with the data up to any stated length.</summary>
    private static T[] DecompressGrowing<T>(Codec codec, ReadOnlySpan<byte> source, int? length, bool readsOn)
        where T : unmanaged
    {
        long guess = Math.Max(2L * source.Length, length is null ? 256 : FirstPieceSize) / sizeof(T);
        var items = new T[Math.Min(guess + 1, length ?? Array.MaxLength)];
        nuint filled = 0;
        try
        {
            while (true)
            {
                Progress step;
                fixed (T* start = items)
                {
                    int room = (int)Math.Min(Buffers.SizeOf<T>(items) - filled, int.MaxValue);
                    step = codec.DecompressStream(source, new Span<byte>((byte*)start + filled, room), isLast: true);
                }
                source = source[step.Consumed..];
                filled += (nuint)step.Written;
                if (step.Done && (source.IsEmpty || !readsOn))
                {
                    Array.Resize(ref items, Buffers.LengthOf<T>(filled));
                    return items;
                }
                if (step is (0, 0, false))
                {
                    int grown = Buffers.Grown(items.Length);
                    Array.Resize(ref items, items.Length < length ? Math.Min(grown, length.Value) : grown);
                }
            }
        }
        finally
        {
            codec.Reset();
        }
    }
}
