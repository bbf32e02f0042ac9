using Huffkit.Interop;

namespace Huffkit;

/// <summary>Reads messages that arrive in pieces, and finds where each ends.</summary>
public sealed class MessageDecoder
{
    private readonly HuffmanTable _table;
    private readonly MessageOptions _options;
    private ulong _state;

    /// <summary>Makes a decoder for one connection.</summary>
    /// <param name="table">The code.</param>
    /// <param name="options">The layout of the messages.</param>
    public MessageDecoder(HuffmanTable table, MessageOptions options)
    {
        ArgumentNullException.ThrowIfNull(table);
        (_table, _options) = (table, options);
    }

    /// <summary>Decodes until the input is used up, the output is full, or a message ends.</summary>
    /// <param name="source">The next piece.</param>
    /// <param name="destination">Room for symbols. If the layout has no ending, just for those still to come.</param>
    /// <param name="bytesConsumed">The bytes taken, none of which is past the message's end.</param>
    /// <param name="bytesWritten">The bytes given.</param>
    /// <param name="isFinalBlock">Whether no input follows.</param>
    /// <returns>True at the end of a message. The next call then starts another.</returns>
    /// <exception cref="HuffmanException">The message is bad. The next call starts another.</exception>
    public unsafe bool Decode(
        ReadOnlySpan<byte> source, Span<byte> destination, out int bytesConsumed, out int bytesWritten,
        bool isFinalBlock = false)
    {
        fixed (byte* src = source, dst = destination)
        {
            ulong state = _state;
            HuffmanStatus status = Native.huffkit_table_decode_stream(
                _table.Handle, _options, ref state, src, (nuint)source.Length, out nuint consumed,
                dst, (nuint)destination.Length, out nuint written, isFinalBlock ? 1 : 0, out int done);
            _state = state;
            HuffmanTable.CheckMessage(status);
            (bytesConsumed, bytesWritten) = ((int)consumed, (int)written);
            return done != 0;
        }
    }
}
