using System.Text;
using Huffkit;
using static Huffkit.MessageOptions;

namespace Tests;

internal static class TableTests
{
    private static readonly byte[] Plain = Skewed(500);

    public static void EachWayToMakeATableGivesTheSameCode()
    {
        uint[] symbols = ['a', 'b', 'c'];
        HuffmanTable[] tables =
        [
            HuffmanTable.FromSample("aaaabbc"u8), HuffmanTable.FromCounts([4, 2, 1], symbols),
            HuffmanTable.FromLengths([1, 2, 2], symbols), HuffmanTable.FromLengths([.. new byte[97], 1, 2, 2]),
            HuffmanTable.FromCodes([0, 2, 3], [1, 2, 2], symbols), HuffmanTable.Load("a: 0\nb: 10\nc: 11\n"u8),
        ];
        foreach (HuffmanTable table in tables)
        {
            Same<byte>([0b0_10_11_0_10], table.Encode("abcab"u8));
            Same<byte>([0b01_0_11_01_0], table.Encode("abcab"u8, LsbFirst));
            Equal("abcab", Encoding.ASCII.GetString(table.Decode([0b0_10_11_0_10], length: 5)));
            Same(table.GetEntries(), HuffmanTable.Load(table.Save()).GetEntries());
        }
        Same([new('a', 4, 1, 0), new('b', 2, 2, 2), new('c', 1, 2, 3)], tables[0].GetEntries());
        Same([], HuffmanTable.FromLengths([]).GetEntries());
    }

    public static void TheOptionsShapeTheTable()
    {
        int[] Lengths(TableOptions? options) => [.. HuffmanTable.FromCounts([15, 7, 6, 6, 5], options: options).GetEntries().Select(entry => entry.Length)];
        Same([1, 3, 3, 3, 3], Lengths(null));
        Same([2, 2, 2, 3, 3], Lengths(new() { Method = TableMethod.ShannonFano }));
        Equal(4, HuffmanTable.FromSample(Plain, new() { MaxLength = 4 }).GetEntries().Max(entry => entry.Length));
        using var table = HuffmanTable.FromSample("añb".AsSpan(), new() { Escape = true, StopSymbol = 65536 });
        Equal((16, 65536u), (table.SymbolBits, table.StopSymbol));
        Equal("日本 añb", new string(table.Decode<char>(table.Encode("日本 añb".AsSpan(), EndByStop), EndByStop)));
    }

    public static void MessagesRoundTripInEachLayoutAndInPieces()
    {
        // One symbol has a code of one bit, so its messages grow eightfold. The rare ones make room for padding.
        using var table = HuffmanTable.FromSample([.. Plain, .. new byte[2000], .. "rare"u8, .. "XY"u8], new() { StopSymbol = 256 });
        foreach (MessageOptions layout in new[] { None, EndByStop, EndByStop | LsbFirst | PadWithOnes, EndByPadding | PadWithOnes })
        {
            foreach (byte[] plain in new[] { [], Plain, new byte[4000] })
            {
                byte[] message = table.Encode(plain, layout), room = new byte[message.Length];
                True(table.TryEncode(plain, room, out int size, layout) && size == message.Length);
                Same(message, room);
                True(size == 0 || !table.TryEncode(plain, room.AsSpan(1), out _, layout));
                Same(plain, table.Decode(message, layout, layout == None ? plain.Length : null));
                True(table.TryDecode(message, room = new byte[plain.Length], out size, layout) && size == plain.Length);

                var decoder = new MessageDecoder(table, layout);
                (room, size) = (new byte[plain.Length], 0);
                bool done = false;
                for (int at = 0; !done;)
                {
                    int end = Math.Min(at + 3, message.Length);
                    done = decoder.Decode(message.AsSpan(at..end), room.AsSpan(size), out int consumed, out int written, end == message.Length);
                    (at, size) = (at + consumed, size + written);
                }
                Same(plain, room);
            }
        }
    }

    public static void MistakesAreRefused()
    {
        using var table = HuffmanTable.FromSample(Plain, new() { StopSymbol = 256 });
        byte[] message = table.Encode(Plain, EndByStop);
        Fails(HuffmanStatus.UnknownSymbol, () => table.Encode("!"u8));
        Fails(HuffmanStatus.MissingSize, () => table.Decode(message));
        Fails(HuffmanStatus.Truncated, () => table.Decode(message.AsSpan(0, 9), EndByStop));
        Fails(HuffmanStatus.Damaged, () => table.Decode(message, EndByStop, Plain.Length - 1));
        Fails(HuffmanStatus.Damaged, () => table.Decode(message, EndByStop, Plain.Length + 1));
        Fails(HuffmanStatus.InvalidTable, () => HuffmanTable.FromLengths([1, 1, 1]));
        True(Throws<ArgumentException>(() => table.Encode(Plain, EndByStop | EndByPadding)).Message.Contains("layout"));
        True(!table.TryDecode(message, new byte[9], out _, EndByStop));
        Throws<ArgumentException>(() => table.Encode<int>([97]));
        Throws<ArgumentException>(() => table.Decode<short>(message, EndByStop));
        Throws<ArgumentException>(() => HuffmanTable.FromSample<long>([1]));
        Throws<ArgumentException>(() => HuffmanTable.FromCounts([1, 2], [1]));
        Throws<ArgumentException>(() => HuffmanTable.FromCodes([0, 1], [1]));
    }

    public static void FramesNameTheirTableWhichOutlivesDisposalOnlyInItsUsers()
    {
        var table = HuffmanTable.FromSample(Plain);
        var options = new HuffmanOptions { Tables = [table] };
        byte[] frame = Huffman.Compress(Plain, options);
        Same(Plain, Huffman.Decompress(frame, options));
        Fails(HuffmanStatus.MissingTable, () => Huffman.Decompress(frame));
        Fails(HuffmanStatus.WrongTable, () => Huffman.Decompress(frame, new() { Tables = [HuffmanTable.FromLengths([1, 1])] }));

        using var reader = new HuffmanStream(new MemoryStream(frame), System.IO.Compression.CompressionMode.Decompress, options);
        table.Dispose();
        Same(Plain, ReadAll(reader));
        Throws<ObjectDisposedException>(() => Huffman.Decompress(frame, options));
        Throws<ObjectDisposedException>(() => table.Encode(Plain));
    }
}
