namespace Huffkit.Interop;

internal enum Param
{
    Checksum = 1,
    Threads = 2,
    BlockSize = 4,
    MemoryCap = 5,
    OutputLimit = 6,
    PlainSize = 7,
    AlphabetFirst = 8,
    AlphabetLast = 9,
    Window = 10,
    Algorithm = 11,
    EscapePolicy = 12,
    EscapeWeight = 13,
    HalvingThreshold = 14,
    SendPrior = 15,
    TableMethod = 16,
    MaxLength = 17,
    StopSymbol = 18,
    TableEscape = 19,
    BitOrder = 20,
    ItemType = 24,
}

internal enum FlushMode
{
    None = 0,
    Block = 1,
    End = 2,
}

internal enum Stat
{
    Memory = 8,
}

internal enum TableProperty
{
    Symbols = 1,
    SymbolBits = 2,
    StopSymbol = 4,
}
