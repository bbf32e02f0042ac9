using Huffkit.Interop;
using static Huffkit.Interop.Native;

namespace Huffkit;

/// <summary>
/// Reads what a <see cref="HuffmanWriter"/> wrote, by the matching calls in the same order. One thread uses
/// it at a time.
/// </summary>
/// <remarks>
/// It takes up to 4 KiB from the stream at once, but never waits for bits that it does not need. A read
/// that fails consumes nothing, so it can be made again once the stream has more.
/// </remarks>
public sealed class HuffmanReader : IDisposable
{
    private readonly ReaderHandle _reader;
    private readonly bool _leaveOpen;

    /// <summary>Makes a reader.</summary>
    /// <param name="stream">The stream that gives the bytes.</param>
    /// <param name="bitOrder">The order in which bits fill a byte.</param>
    /// <param name="leaveOpen">Whether <paramref name="stream"/> stays open when this is disposed of.</param>
    public HuffmanReader(Stream stream, BitOrder bitOrder = BitOrder.MsbFirst, bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead)
        {
            throw new ArgumentException("The stream cannot be read.", nameof(stream));
        }
        (_reader, _leaveOpen) = (new ReaderHandle(stream, bitOrder), leaveOpen);
    }

    /// <summary>The number of bits read.</summary>
    public long BitPosition
    {
        get
        {
            using ExclusiveHandle.Use use = _reader.Enter();
            return (long)huffkit_reader_position(_reader);
        }
    }

    /// <summary>Reads a symbol. A table's stop symbol comes like any other.</summary>
    /// <param name="coder">The model or table, in the state that the writer's had.</param>
    /// <returns>The symbol.</returns>
    /// <exception cref="HuffmanException">The input has ended, or its bits begin no code.</exception>
    public uint ReadSymbol(SymbolCoder coder)
    {
        ArgumentNullException.ThrowIfNull(coder);
        using ExclusiveHandle.Use use = _reader.Enter(), coderUse = coder.Codec.Enter();
        _reader.Check(huffkit_get_symbol(_reader, coder.Codec, out uint symbol), coder.Codec);
        return symbol;
    }

    /// <summary>Reads a field of raw bits.</summary>
    /// <param name="count">Its bits, at most 32.</param>
    /// <returns>The field.</returns>
    /// <exception cref="HuffmanException">The input has ended.</exception>
    public uint ReadBits(int count)
    {
        using ExclusiveHandle.Use use = _reader.Enter();
        _reader.Check(huffkit_get_bits(_reader, (uint)count, out uint value));
        return value;
    }

    /// <summary>Skips what is left of the present byte.</summary>
    public void Align()
    {
        using ExclusiveHandle.Use use = _reader.Enter();
        _reader.Check(huffkit_reader_align(_reader));
    }

    /// <summary>Frees the reader, and closes the stream unless it is left open.</summary>
    public void Dispose()
    {
        if (!_reader.IsClosed)
        {
            _reader.Dispose();
            if (!_leaveOpen)
            {
                _reader.Stream.Dispose();
            }
        }
    }
}
