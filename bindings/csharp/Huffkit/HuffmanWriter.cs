using Huffkit.Interop;
using static Huffkit.Interop.Native;

namespace Huffkit;

/// <summary>Writes symbols and raw bits into one stream, with no header. One thread uses it at a time.</summary>
/// <remarks>Once the stream has thrown, every call fails.</remarks>
public sealed class HuffmanWriter : IDisposable
{
    private readonly WriterHandle _writer;
    private readonly bool _leaveOpen;

    /// <summary>Makes a writer.</summary>
    /// <param name="stream">The stream that takes the bytes.</param>
    /// <param name="bitOrder">The order in which bits fill a byte.</param>
    /// <param name="leaveOpen">Whether <paramref name="stream"/> stays open when this is disposed of.</param>
    public HuffmanWriter(Stream stream, BitOrder bitOrder = BitOrder.MsbFirst, bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanWrite)
        {
            throw new ArgumentException("The stream cannot be written.", nameof(stream));
        }
        (_writer, _leaveOpen) = (new WriterHandle(stream, bitOrder), leaveOpen);
    }

    /// <summary>The number of bits written, with any padding.</summary>
    public long BitPosition
    {
        get
        {
            using ExclusiveHandle.Use use = _writer.Enter();
            return (long)huffkit_writer_position(_writer);
        }
    }

    /// <summary>Writes a symbol's code. Coders of any engines and widths can take turns.</summary>
    /// <param name="coder">The model or table.</param>
    /// <param name="symbol">The symbol.</param>
    /// <exception cref="HuffmanException">The symbol has no code. The writer is still usable.</exception>
    public void WriteSymbol(SymbolCoder coder, uint symbol)
    {
        ArgumentNullException.ThrowIfNull(coder);
        using ExclusiveHandle.Use use = _writer.Enter(), coderUse = coder.Codec.Enter();
        _writer.Check(huffkit_put_symbol(_writer, coder.Codec, symbol), coder.Codec);
    }

    /// <summary>Writes a field of raw bits, in the writer's bit order.</summary>
    /// <param name="value">The field.</param>
    /// <param name="count">Its bits, at most 32.</param>
    /// <exception cref="ArgumentException">The value does not fit.</exception>
    public void WriteBits(uint value, int count)
    {
        using ExclusiveHandle.Use use = _writer.Enter();
        _writer.Check(huffkit_put_bits(_writer, value, (uint)count));
    }

    /// <summary>
    /// Fills the last byte, passes every byte on, and flushes the stream. If writing goes on, the reader
    /// calls <see cref="HuffmanReader.Align"/> at this place.
    /// </summary>
    /// <param name="padWithOnes">Whether the byte is filled with ones, and not with zeros.</param>
    public void Flush(bool padWithOnes = false)
    {
        using ExclusiveHandle.Use use = _writer.Enter();
        _writer.Check(huffkit_writer_flush(_writer, padWithOnes ? 1 : 0));
        _writer.Stream.Flush();
    }

    /// <summary>Fills the last byte with zeros, passes it on, and closes the stream unless it is left open.</summary>
    public void Dispose()
    {
        if (_writer.IsClosed)
        {
            return;
        }
        try
        {
            using ExclusiveHandle.Use use = _writer.Enter();
            // The status alone would repeat an earlier failure, and hide the exception that told of it.
            _ = huffkit_writer_flush(_writer, 0);
            _writer.Check(HuffmanStatus.Ok);
        }
        finally
        {
            _writer.Dispose();
            if (!_leaveOpen)
            {
                _writer.Stream.Dispose();
            }
        }
    }
}
