using Huffkit.Interop;
using static Huffkit.Interop.Native;

namespace Huffkit;

public sealed unsafe partial class HuffmanTable
{
    /// <summary>Writes a message: the codes of the symbols, with no header and no checksum.</summary>
    /// <param name="source">The symbols. Bytes stand for little-endian symbols of any width.</param>
    /// <param name="options">The layout.</param>
    /// <returns>The message.</returns>
    /// <exception cref="ArgumentException">The layout or the items do not suit the table.</exception>
    /// <exception cref="HuffmanException">A symbol has no code.</exception>
    public byte[] Encode(ReadOnlySpan<byte> source, MessageOptions options = default) => Encode<byte>(source, options);

    /// <typeparam name="T">A type of the table's width.</typeparam>
    /// <inheritdoc cref="Encode(ReadOnlySpan{byte}, MessageOptions)"/>
    public byte[] Encode<T>(ReadOnlySpan<T> source, MessageOptions options = default)
        where T : unmanaged
    {
        CheckItems<T>(SymbolBits);
        fixed (T* src = source)
        {
            nuint sourceSize = Buffers.SizeOf(source);
            CheckMessage(huffkit_table_encoded_size(Handle, options, src, sourceSize, out nuint size));
            var message = new byte[Buffers.LengthOf<byte>(size)];
            fixed (byte* dst = message)
            {
                CheckMessage(huffkit_table_encode(Handle, options, src, sourceSize, dst, size, out _));
            }
            return message;
        }
    }

    /// <summary>Writes a message into a buffer of yours, and allocates nothing.</summary>
    /// <param name="source">Little-endian symbols of the table's width.</param>
    /// <param name="destination">Room for the message. Any of it may change.</param>
    /// <param name="bytesWritten">The size of the message, or 0 if it does not fit.</param>
    /// <param name="options">The layout.</param>
    /// <returns>False if the message does not fit. Any other failure throws.</returns>
    /// <exception cref="HuffmanException">A symbol has no code.</exception>
    public bool TryEncode(
        ReadOnlySpan<byte> source, Span<byte> destination, out int bytesWritten, MessageOptions options = default)
    {
        fixed (byte* src = source, dst = destination)
        {
            bool fits = Fits(huffkit_table_encode(
                Handle, options, src, (nuint)source.Length, dst, (nuint)destination.Length, out nuint size));
            bytesWritten = fits ? (int)size : 0;
            return fits;
        }
    }

    /// <summary>Reads exactly one message.</summary>
    /// <param name="source">The message.</param>
    /// <param name="options">The layout.</param>
    /// <param name="length">The length of the result, which is needed if the layout has no ending.</param>
    /// <returns>The symbols.</returns>
    /// <exception cref="ArgumentException">The layout or the items do not suit the table.</exception>
    /// <exception cref="HuffmanException">The message is bad or has another length, or the length is missing.</exception>
    public byte[] Decode(ReadOnlySpan<byte> source, MessageOptions options = default, int? length = null) =>
        Decode<byte>(source, options, length);

    /// <typeparam name="T">A type of the table's width.</typeparam>
    /// <inheritdoc cref="Decode(ReadOnlySpan{byte}, MessageOptions, int?)"/>
    public T[] Decode<T>(ReadOnlySpan<byte> source, MessageOptions options = default, int? length = null)
        where T : unmanaged
    {
        CheckItems<T>(SymbolBits);
        if (length is { } known)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(known, nameof(length));
            var items = new T[known];
            return TryDecode<T>(source, items, out int written, options) && written == known
                ? items
                : throw new HuffmanException(HuffmanStatus.Damaged, $"The message's length is not {known}.");
        }
        if (!HasEnding(options))
        {
            throw new HuffmanException(HuffmanStatus.MissingSize, "A message without an ending needs its length.");
        }
        for (int capacity = (int)Math.Min((4L * source.Length) + 16, Array.MaxLength); ;)
        {
            using var scratch = new Scratch<T>(capacity);
            if (TryDecode<T>(source, scratch.Items, out int written, options))
            {
                return Buffers.Copy<T>(scratch.Items.AsSpan(0, written));
            }
            capacity = Buffers.Grown(scratch.Items.Length);
        }
    }

    /// <summary>Reads exactly one message into a buffer of yours, and allocates nothing.</summary>
    /// <param name="source">The message.</param>
    /// <param name="destination">Room for the symbols. If the layout has no ending, it has just their size.</param>
    /// <param name="bytesWritten">The size of the symbols, or 0 if they do not fit.</param>
    /// <param name="options">The layout.</param>
    /// <returns>False if the symbols do not fit. Any other failure throws.</returns>
    /// <exception cref="HuffmanException">The message is bad.</exception>
    public bool TryDecode(
        ReadOnlySpan<byte> source, Span<byte> destination, out int bytesWritten, MessageOptions options = default) =>
        TryDecode<byte>(source, destination, out bytesWritten, options);

    /// <summary>Throws for a failure of a call that has no codec to explain it.</summary>
    internal static void CheckMessage(HuffmanStatus status)
    {
        if (status == HuffmanStatus.InvalidArgument)
        {
            throw HuffmanException.For(status, "The layout, the table and the buffers do not suit each other. " +
                "A stop needs a stop symbol that is not in the data, padding must form no code, " +
                "and buffers hold whole symbols and do not overlap.");
        }
        HuffmanException.ThrowIfFailed(status);
    }

    private static bool HasEnding(MessageOptions options) =>
        (options & (MessageOptions.EndByStop | MessageOptions.EndByPadding)) != 0;

    private bool TryDecode<T>(ReadOnlySpan<byte> source, Span<T> destination, out int written, MessageOptions options)
        where T : unmanaged
    {
        fixed (void* src = source, dst = destination)
        {
            bool fits = Fits(huffkit_table_decode(
                Handle, options, src, (nuint)source.Length, dst, Buffers.SizeOf<T>(destination), out nuint size));
            written = fits ? (int)(size / (nuint)sizeof(T)) : 0;
            return fits;
        }
    }
}
