using Huffkit.Interop;
using static Huffkit.Interop.Native;

namespace Huffkit;

/// <summary>How to make a <see cref="HuffmanTable"/>.</summary>
public sealed record TableOptions
{
    /// <summary>The width of a symbol: 8, 16 or 32. The default is that of a sample's items, or 8.</summary>
    public int? SymbolBits { get; init; }

    /// <summary>How counts become code lengths.</summary>
    public TableMethod Method { get; init; }

    /// <summary>The longest code, from 1 to 32 bits. The default is 32.</summary>
    public int? MaxLength { get; init; }

    /// <summary>The symbol that ends a message. It may be too great for the width, as 256 is for bytes.</summary>
    public uint? StopSymbol { get; init; }

    /// <summary>Whether a symbol that has no code is sent as an escape and its plain bits.</summary>
    public bool Escape { get; init; }

    /// <summary>The order in which the table is quickest. It codes the other too.</summary>
    public BitOrder BitOrder { get; init; }
}

/// <summary>A symbol of a table, and its code.</summary>
/// <param name="Symbol">The symbol.</param>
/// <param name="Count">How often it occurred, or 0 if the table was made without counts.</param>
/// <param name="Length">The bits of its code.</param>
/// <param name="Code">The code, of whose <paramref name="Length"/> bits the highest is sent first.</param>
public readonly record struct TableEntry(uint Symbol, ulong Count, int Length, uint Code);

/// <summary>A prefix code. It never changes, so any number of threads may use it at once.</summary>
/// <remarks>
/// It codes headerless messages itself, and frames and single symbols through
/// <see cref="HuffmanOptions.Tables"/>.
/// </remarks>
public sealed unsafe partial class HuffmanTable : IDisposable
{
    private HuffmanTable(Codec maker, HuffmanStatus status, TableHandle handle)
    {
        maker.Check(status);
        Handle = handle;
        SymbolBits = (int)Get(TableProperty.SymbolBits);
        StopSymbol = Get(TableProperty.StopSymbol) is >= 0 and long stop ? (uint)stop : null;
    }

    /// <summary>The width of the symbols: 8, 16 or 32.</summary>
    public int SymbolBits { get; }

    /// <summary>The symbol that ends a message, if there is one.</summary>
    public uint? StopSymbol { get; }

    internal TableHandle Handle { get; }

    /// <summary>Makes a table from the counts of the symbols in a sample.</summary>
    /// <param name="sample">The symbols. Bytes stand for little-endian symbols of any width.</param>
    /// <param name="options">The options.</param>
    /// <returns>The table.</returns>
    /// <exception cref="ArgumentException">An option is refused, or does not suit the sample.</exception>
    public static HuffmanTable FromSample(ReadOnlySpan<byte> sample, TableOptions? options = null) =>
        FromSample<byte>(sample, options);

    /// <typeparam name="T">A type of 8, 16 or 32 bits.</typeparam>
    /// <inheritdoc cref="FromSample(ReadOnlySpan{byte}, TableOptions)"/>
    public static HuffmanTable FromSample<T>(ReadOnlySpan<T> sample, TableOptions? options = null)
        where T : unmanaged
    {
        CheckItems<T>(options?.SymbolBits ?? 8 * sizeof(T));
        using Codec maker = Maker(options, 8 * sizeof(T));
        fixed (T* src = sample)
        {
            return new(maker, huffkit_table_from_sample(maker, src, Buffers.SizeOf(sample), out TableHandle table), table);
        }
    }

    /// <summary>Makes a table from counts.</summary>
    /// <param name="counts">How often each symbol has occurred. A count of 0 gives no code.</param>
    /// <param name="symbols">The symbol of each count, or nothing for those from 0 upwards.</param>
    /// <param name="options">The options.</param>
    /// <returns>The table.</returns>
    /// <exception cref="ArgumentException">An option is refused, or the spans differ in length.</exception>
    public static HuffmanTable FromCounts(
        ReadOnlySpan<ulong> counts, ReadOnlySpan<uint> symbols = default, TableOptions? options = null)
    {
        nuint count = CountOf(counts.Length, symbols);
        using Codec maker = Maker(options);
        fixed (uint* first = symbols)
        fixed (ulong* values = counts)
        {
            return new(maker, huffkit_table_from_counts(maker, first, values, count, out TableHandle table), table);
        }
    }

    /// <summary>Makes the canonical code that has these lengths. Codes of one length rise in the order given.</summary>
    /// <param name="lengths">The bits of each symbol's code. A length of 0 gives no code.</param>
    /// <param name="symbols">The symbol of each length, or nothing for those from 0 upwards.</param>
    /// <param name="options">The options.</param>
    /// <returns>The table.</returns>
    /// <exception cref="ArgumentException">An option is refused, or the spans differ in length.</exception>
    /// <exception cref="HuffmanException">No prefix code has these lengths.</exception>
    public static HuffmanTable FromLengths(
        ReadOnlySpan<byte> lengths, ReadOnlySpan<uint> symbols = default, TableOptions? options = null)
    {
        nuint count = CountOf(lengths.Length, symbols);
        using Codec maker = Maker(options);
        fixed (uint* first = symbols)
        fixed (byte* bits = lengths)
        {
            return new(maker, huffkit_table_from_lengths(maker, first, bits, count, out TableHandle table), table);
        }
    }

    /// <summary>Makes a table from explicit codes.</summary>
    /// <param name="codes">Each symbol's code, whose highest bit is sent first in either bit order.</param>
    /// <param name="lengths">The bits of each code. A length of 0 gives no code.</param>
    /// <param name="symbols">The symbol of each code, or nothing for those from 0 upwards.</param>
    /// <param name="options">The options.</param>
    /// <returns>The table.</returns>
    /// <exception cref="ArgumentException">An option is refused, or the spans differ in length.</exception>
    /// <exception cref="HuffmanException">The codes form no prefix code.</exception>
    public static HuffmanTable FromCodes(
        ReadOnlySpan<uint> codes, ReadOnlySpan<byte> lengths, ReadOnlySpan<uint> symbols = default,
        TableOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(lengths.Length, codes.Length, nameof(lengths));
        nuint count = CountOf(codes.Length, symbols);
        using Codec maker = Maker(options);
        fixed (uint* first = symbols, values = codes)
        fixed (byte* bits = lengths)
        {
            return new(maker, huffkit_table_from_codes(maker, first, bits, values, count, out TableHandle table), table);
        }
    }

    /// <summary>Reads what <see cref="Save"/> wrote, or a text table.</summary>
    /// <param name="source">The bytes of the file.</param>
    /// <param name="options">The options, which apply to text alone.</param>
    /// <returns>The table.</returns>
    /// <exception cref="HuffmanException">The bytes are no table.</exception>
    public static HuffmanTable Load(ReadOnlySpan<byte> source, TableOptions? options = null)
    {
        using Codec maker = Maker(options);
        fixed (byte* src = source)
        {
            return new(maker, huffkit_table_load(maker, src, (nuint)source.Length, out TableHandle table), table);
        }
    }

    /// <summary>Writes the table in the form that huffkit reads in every language.</summary>
    /// <returns>The bytes.</returns>
    public byte[] Save()
    {
        Fits(huffkit_table_save(Handle, null, 0, out nuint size));
        var saved = new byte[size];
        fixed (byte* dst = saved)
        {
            HuffmanException.ThrowIfFailed(huffkit_table_save(Handle, dst, size, out _));
        }
        return saved;
    }

    /// <summary>Lists the symbols that have codes.</summary>
    /// <returns>Their entries, by rising symbol.</returns>
    public TableEntry[] GetEntries()
    {
        int count = (int)Get(TableProperty.Symbols);
        var entries = new TableEntry[count];
        fixed (uint* symbols = new uint[count], codes = new uint[count])
        fixed (ulong* counts = new ulong[count])
        fixed (byte* lengths = new byte[count])
        {
            HuffmanException.ThrowIfFailed(huffkit_table_entries(Handle, symbols, counts, lengths, codes, (nuint)count));
            for (int i = 0; i < count; i++)
            {
                entries[i] = new(symbols[i], counts[i], lengths[i], codes[i]);
            }
        }
        return entries;
    }

    /// <summary>Frees the table. Streams and symbol coders that were made with it go on working.</summary>
    public void Dispose() => Handle.Dispose();

    private static Codec Maker(TableOptions? options, int symbolBits = 8)
    {
        Codec maker = Codec.Create(HuffmanEngine.Static, options?.SymbolBits ?? symbolBits);
        try
        {
            maker.Set(Param.TableMethod, (long?)options?.Method);
            maker.Set(Param.MaxLength, options?.MaxLength);
            maker.Set(Param.StopSymbol, options?.StopSymbol);
            maker.Set(Param.TableEscape, options is { Escape: true } ? 1 : null);
            maker.Set(Param.BitOrder, (long?)options?.BitOrder);
            return maker;
        }
        catch
        {
            maker.Dispose();
            throw;
        }
    }

    private static nuint CountOf(int length, ReadOnlySpan<uint> symbols) =>
        symbols.IsEmpty || symbols.Length == length
            ? (nuint)length
            : throw new ArgumentException($"There are {symbols.Length} symbols for {length} values.", nameof(symbols));

    // Otherwise an array of int would silently be four symbols an item to a table of bytes.
    private static void CheckItems<T>(int symbolBits)
        where T : unmanaged
    {
        if (typeof(T) != typeof(byte) && 8 * sizeof(T) != symbolBits)
        {
            throw new ArgumentException($"The items have {8 * sizeof(T)} bits, and the table's symbols {symbolBits}.");
        }
    }

    private static bool Fits(HuffmanStatus status)
    {
        CheckMessage(status == HuffmanStatus.BufferTooSmall ? HuffmanStatus.Ok : status);
        return status == HuffmanStatus.Ok;
    }

    private long Get(TableProperty property)
    {
        HuffmanException.ThrowIfFailed(huffkit_table_get(Handle, property, out long value));
        return value;
    }
}
