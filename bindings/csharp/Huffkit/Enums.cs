namespace Huffkit;

/// <summary>How symbols are given their codes.</summary>
public enum HuffmanEngine
{
    /// <summary>Counts each block, then codes it with a table that it sends. By far the fastest.</summary>
    Static = 1,
    /// <summary>Updates its tree after every symbol and sends no table. It follows drifting data.</summary>
    Adaptive = 2,
    /// <summary>Adapts too, with sets of symbols for leaves. It suits large alphabets.</summary>
    Set = 3,
}

/// <summary>How the adaptive engine updates its code.</summary>
public enum AdaptiveAlgorithm
{
    /// <summary>Faller, Gallager and Knuth's algorithm.</summary>
    Fgk = 0,
    /// <summary>Vitter's algorithm.</summary>
    Vitter = 1,
    /// <summary>
    /// Rebuilds the code now and then: many times faster, for about 1 % more output. It refuses a window,
    /// the escape's options, a halving threshold and <see cref="SymbolCoder.Forget"/>.
    /// </summary>
    Batch = 2,
}

/// <summary>How the adaptive engine weighs its escape, the code that announces a new symbol.</summary>
public enum EscapePolicy
{
    /// <summary>The escape keeps its weight.</summary>
    Fixed = 0,
    /// <summary>The escape's weight rises on a new symbol and falls on a known one.</summary>
    Adaptive = 1,
}

/// <summary>The items of an array that the static engine codes in byte lanes.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "They name types.")]
public enum ItemType
{
    /// <summary>No lanes: the data is coded as symbols.</summary>
    Bytes = 0,
    /// <summary>Integers of 16 bits, signed or not.</summary>
    Int16 = 1,
    /// <summary>Integers of 32 bits, signed or not.</summary>
    Int32 = 2,
    /// <summary>Integers of 64 bits, signed or not.</summary>
    Int64 = 3,
    /// <summary><see cref="Half"/>.</summary>
    Float16 = 4,
    /// <summary>The upper half of a <see cref="float"/>.</summary>
    BFloat16 = 5,
    /// <summary><see cref="float"/>.</summary>
    Float32 = 6,
    /// <summary><see cref="double"/>.</summary>
    Float64 = 7,
}

/// <summary>How a table's code lengths are made from counts.</summary>
public enum TableMethod
{
    /// <summary>Huffman's method, which is optimal under the length limit.</summary>
    Huffman = 0,
    /// <summary>Shannon and Fano's method.</summary>
    ShannonFano = 1,
}

/// <summary>The order in which bits fill a byte.</summary>
public enum BitOrder
{
    /// <summary>From the highest bit down, as in JPEG and HPACK.</summary>
    MsbFirst = 0,
    /// <summary>From the lowest bit up, as in DEFLATE.</summary>
    LsbFirst = 1,
}

/// <summary>The layout of a headerless message, on which writer and reader must agree.</summary>
[Flags]
public enum MessageOptions
{
    /// <summary>The reader knows the length. Bytes fill from the highest bit, and zeros pad the last.</summary>
    None = 0,
    /// <summary>The table's stop symbol follows the data.</summary>
    EndByStop = 1,
    /// <summary>Fewer than eight padding bits, which form no code, follow the data.</summary>
    EndByPadding = 2,
    /// <summary>Bytes fill from the lowest bit up.</summary>
    LsbFirst = 4,
    /// <summary>The last byte is filled with ones.</summary>
    PadWithOnes = 8,
    /// <summary>A byte of padding follows codes that end on a byte boundary, as in Teeworlds.</summary>
    SpareByte = 16,
}

/// <summary>Another program's format, to read and write in place of huffkit's frames.</summary>
public enum HuffmanFormat
{
    /// <summary>Quake III's connection packets.</summary>
    Q3Adaptive = 1,
    /// <summary>Quake III's messages and demos. It needs a table, and the plain size to read.</summary>
    Q3Fixed = 2,
    /// <summary>The packets of Teeworlds and DDNet. It needs a table.</summary>
    Teeworlds = 3,
    /// <summary>The Basic Compression Library. It needs the plain size to read.</summary>
    Bcl = 4,
    /// <summary>The static coder of The Data Compression Book.</summary>
    NelsonHuff = 5,
    /// <summary>The adaptive coder of The Data Compression Book.</summary>
    NelsonAhuff = 6,
    /// <summary>Unix .z files.</summary>
    Pack = 7,
    /// <summary>Squeezed files of CP/M and the Apple II.</summary>
    Sq = 8,
    /// <summary>Tamayo's static coder, written with the 32-bit header.</summary>
    TamayoHuf = 9,
    /// <summary>Tamayo's static coder, written with the 64-bit header.</summary>
    TamayoHufLp64 = 10,
    /// <summary>Tamayo's adaptive coder with algorithm FGK.</summary>
    TamayoFgk = 11,
    /// <summary>Tamayo's adaptive coder with Vitter's algorithm.</summary>
    TamayoVitter = 12,
    /// <summary>One Odd Sock's Dynamic Huffman class, on bytes. It needs the plain size to read.</summary>
    OneOddSock = 13,
    /// <summary><see cref="OneOddSock"/> with the NYT leaf's weight kept at zero.</summary>
    OneOddSockZero = 14,
    /// <summary>Bare DEFLATE (RFC 1951). It is written without matches, and any stream is read.</summary>
    Deflate = 15,
    /// <summary><see cref="Deflate"/> in zlib's header and trailer (RFC 1950).</summary>
    ZLib = 16,
    /// <summary><see cref="Deflate"/> as a .gz file (RFC 1952). All its members are read as one.</summary>
    GZip = 17,
    /// <summary>Method 4 of ARC archives. To read, set the plain size from the archive.</summary>
    ArcSqueeze = 18,
}
