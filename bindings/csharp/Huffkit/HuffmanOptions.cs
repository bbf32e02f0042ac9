namespace Huffkit;

/// <summary>How to compress and decompress. What is null takes the library's default.</summary>
/// <remarks>
/// A frame records how it was written. To read one, only <see cref="Tables"/>, <see cref="Prior"/> and
/// <see cref="EscapeCallback"/> must be the writer's. Options never change, so threads may share them.
/// </remarks>
public sealed record HuffmanOptions
{
    internal static readonly HuffmanOptions Default = new();

    private readonly ValueList<HuffmanTable> _tables;
    private readonly ValueList<PriorRange> _prior;

    /// <summary>
    /// The engine. The default is static, but adaptive for a <see cref="SymbolCoder"/> that has no table.
    /// </summary>
    public HuffmanEngine? Engine { get; init; }

    /// <summary>Another program's format, to read and write in place of frames.</summary>
    public HuffmanFormat? Format { get; init; }

    /// <summary>
    /// The width of a symbol: 8, 16 or 32. The default is that of the first table, or else of a span's items.
    /// </summary>
    public int? SymbolBits { get; init; }

    /// <summary>
    /// Makes the static engine code an array in byte lanes. Unless <see cref="SymbolBits"/> is set, it is
    /// chosen for spans of floats and of 64-bit integers.
    /// </summary>
    public ItemType? ItemType { get; init; }

    /// <summary>Whether frames end with a checksum. The default is true.</summary>
    public bool Checksum { get; init; } = true;

    /// <summary>The most threads for a static frame, up to 256. 0 means one a core. The default is 1.</summary>
    public int? Threads { get; init; }

    /// <summary>The plain bytes in a block: whole symbols, from 4 KiB to 4 MiB.</summary>
    public int? BlockSize { get; init; }

    /// <summary>
    /// The most bytes that a call or a stream may decompress to. There is no limit by default, so set one
    /// for untrusted input.
    /// </summary>
    public long? OutputLimit { get; init; }

    /// <summary>
    /// The bytes that a model, or a legacy stream's buffer, may hold. A reader refuses a frame whose model
    /// has a higher cap than its own. The default is 256 MiB.
    /// </summary>
    public long? MemoryCap { get; init; }

    /// <summary>
    /// The size of the plain data in bytes, to read a format that does not store it. A streamed frame
    /// records it.
    /// </summary>
    public long? PlainSize { get; init; }

    /// <summary>The file name that <see cref="HuffmanFormat.Sq"/> stores.</summary>
    public string? FileName { get; init; }

    /// <summary>
    /// Tables that writer and reader both have, in the same order. The static engine takes the best for
    /// each block, the other engines are primed from the first, and a game's format takes its code from one.
    /// </summary>
    public IReadOnlyList<HuffmanTable> Tables { get => _tables.Items; init => _tables = new(value); }

    /// <summary>What a model is taken to have seen before it starts, in rising ranges that do not overlap.</summary>
    public IReadOnlyList<PriorRange> Prior { get => _prior.Items; init => _prior = new(value); }

    /// <summary>Whether frames carry the prior, so that their reader needs none.</summary>
    public bool SendPrior { get; init; }

    /// <summary>The lowest symbol that may occur. The default is 0.</summary>
    public uint? AlphabetFirst { get; init; }

    /// <summary>The highest symbol that may occur. The default is the highest of the width.</summary>
    public uint? AlphabetLast { get; init; }

    /// <summary>How many of the latest symbols a model remembers, up to 2^21. The default is all.</summary>
    public int? Window { get; init; }

    /// <summary>The adaptive engine's algorithm. The default is FGK.</summary>
    public AdaptiveAlgorithm? Algorithm { get; init; }

    /// <summary>How the adaptive engine weighs its escape. The default is adaptive.</summary>
    public EscapePolicy? EscapePolicy { get; init; }

    /// <summary>The escape's starting weight, up to 65,535. The default is 8.</summary>
    public int? EscapeWeight { get; init; }

    /// <summary>Weighs the escape after each symbol, in place of <see cref="EscapePolicy"/>.</summary>
    public EscapeCallback? EscapeCallback { get; init; }

    /// <summary>The total weight at which the adaptive engine halves all weights. The default is automatic.</summary>
    public long? HalvingThreshold { get; init; }

    /// <summary>A copy of a list that equals another by its items, so that equal options share codecs.</summary>
    private readonly struct ValueList<T>(IReadOnlyList<T> value) : IEquatable<ValueList<T>>
    {
        private readonly IReadOnlyList<T>? _items = Array.AsReadOnly(value.ToArray());

        public IReadOnlyList<T> Items => _items ?? Array.Empty<T>();

        public bool Equals(ValueList<T> other) => _items == other._items || Items.SequenceEqual(other.Items);

        public override bool Equals(object? obj) => obj is ValueList<T> other && Equals(other);

        public override int GetHashCode() => Items.Count;
    }
}

/// <summary>Symbols that a model is taken to have seen before it starts.</summary>
/// <param name="First">The lowest symbol.</param>
/// <param name="Last">The highest symbol.</param>
/// <param name="Weight">How often each has been seen.</param>
public readonly record struct PriorRange(uint First, uint Last, ulong Weight);

/// <summary>Weighs the adaptive engine's escape. What it throws comes out of the call that codes.</summary>
/// <param name="isNew">Whether the last symbol was new.</param>
/// <param name="weight">The escape's present weight.</param>
/// <returns>Its next weight, at most 65,535.</returns>
public delegate uint EscapeCallback(bool isNew, uint weight);
