using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

[assembly: DisableRuntimeMarshalling]

namespace Huffkit.Interop;

/// <summary>The calls of huffkit.h, to which a test holds them.</summary>
internal static unsafe partial class Native
{
    // On Windows too, where huffkit.dll and this assembly could not share a folder.
    private const string Library = "libhuffkit";

    internal const ulong SizeUnknown = ulong.MaxValue;

    [LibraryImport(Library)]
    internal static partial byte* huffkit_status_string(HuffmanStatus status);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_new(
        HuffmanEngine engine, uint symbolBits, out Codec codec);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_new_legacy(HuffmanFormat format, out Codec codec);

    [LibraryImport(Library)]
    internal static partial void huffkit_codec_free(nint codec);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_reset(Codec codec);

    [LibraryImport(Library)]
    internal static partial byte* huffkit_codec_error(Codec codec);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_set(Codec codec, Param param, long value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    internal static partial HuffmanStatus huffkit_codec_set_name(Codec codec, string name);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_prime(
        Codec codec, uint* firsts, uint* lasts, ulong* weights, nuint count);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_set_escape_callback(
        Codec codec, delegate* unmanaged[Cdecl]<nint, int, uint, uint> callback, nint context);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_add_table(Codec codec, TableHandle table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_stat(Codec codec, Stat stat, out ulong value);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_learn(Codec codec, uint symbol);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_forget(Codec codec, uint symbol);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_codec_dot(
        Codec codec, byte* dst, nuint dstCapacity, out nuint dstSize);

    [LibraryImport(Library)]
    internal static partial nuint huffkit_compress_bound(Codec codec, nuint srcSize);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_compress(
        Codec codec, void* src, nuint srcSize, void* dst, nuint dstCapacity, out nuint dstSize);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_decompress(
        Codec codec, void* src, nuint srcSize, void* dst, nuint dstCapacity, out nuint dstSize);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_decompressed_size(
        Codec codec, void* src, nuint srcSize, out ulong size);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_compress_stream(
        Codec codec, void* src, nuint srcSize, out nuint srcUsed, void* dst, nuint dstCapacity,
        out nuint dstSize, FlushMode flush, out int done);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_decompress_stream(
        Codec codec, void* src, nuint srcSize, out nuint srcUsed, void* dst, nuint dstCapacity,
        out nuint dstSize, int last, out int done);

    [LibraryImport(Library)]
    internal static partial HuffmanFormat huffkit_format_detect(void* src, nuint srcSize);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_from_counts(
        Codec codec, uint* symbols, ulong* counts, nuint count, out TableHandle table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_from_sample(
        Codec codec, void* sample, nuint sampleSize, out TableHandle table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_from_lengths(
        Codec codec, uint* symbols, byte* lengths, nuint count, out TableHandle table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_from_codes(
        Codec codec, uint* symbols, byte* lengths, uint* codes, nuint count, out TableHandle table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_load(
        Codec codec, void* src, nuint srcSize, out TableHandle table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_save(
        TableHandle table, void* dst, nuint dstCapacity, out nuint dstSize);

    [LibraryImport(Library)]
    internal static partial void huffkit_table_free(nint table);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_get(
        TableHandle table, TableProperty property, out long value);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_entries(
        TableHandle table, uint* symbols, ulong* counts, byte* lengths, uint* codes, nuint capacity);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_encode(
        TableHandle table, MessageOptions flags, void* src, nuint srcSize, void* dst, nuint dstCapacity,
        out nuint dstSize);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_encoded_size(
        TableHandle table, MessageOptions flags, void* src, nuint srcSize, out nuint size);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_decode(
        TableHandle table, MessageOptions flags, void* src, nuint srcSize, void* dst, nuint dstCapacity,
        out nuint dstSize);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_table_decode_stream(
        TableHandle table, MessageOptions flags, ref ulong state, void* src, nuint srcSize,
        out nuint consumed, void* dst, nuint dstCapacity, out nuint written, int last, out int done);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_writer_new_callback(
        delegate* unmanaged[Cdecl]<nint, void*, nuint, nuint> callback, nint context, BitOrder bitOrder,
        out nint writer);

    [LibraryImport(Library)]
    internal static partial void huffkit_writer_free(nint writer);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_writer_flush(WriterHandle writer, int paddingBit);

    [LibraryImport(Library)]
    internal static partial ulong huffkit_writer_position(WriterHandle writer);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_put_bits(WriterHandle writer, uint value, uint count);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_put_symbol(WriterHandle writer, Codec codec, uint symbol);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_reader_new_callback(
        delegate* unmanaged[Cdecl]<nint, void*, nuint, nint> callback, nint context, BitOrder bitOrder,
        out nint reader);

    [LibraryImport(Library)]
    internal static partial void huffkit_reader_free(nint reader);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_reader_align(ReaderHandle reader);

    [LibraryImport(Library)]
    internal static partial ulong huffkit_reader_position(ReaderHandle reader);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_get_bits(ReaderHandle reader, uint count, out uint value);

    [LibraryImport(Library)]
    internal static partial HuffmanStatus huffkit_get_symbol(
        ReaderHandle reader, Codec codec, out uint symbol);
}
