using System.IO.Compression;
using Huffkit;

namespace Tests;

internal static class LegacyTests
{
    public static void OneOddSocksDataIsReadAndWrittenWholeAndBySymbol()
    {
        foreach ((HuffmanFormat format, string name) in new[] { (HuffmanFormat.OneOddSock, "oneoddsock"), (HuffmanFormat.OneOddSockZero, "oneoddsock-zero") })
        {
            string[] files = Directory.GetFiles($"{Shared}/legacy/vectors/{name}");
            True(files.Length >= 13);
            foreach (string file in files)
            {
                byte[] coded = File.ReadAllBytes(file);
                byte[] plain = File.ReadAllBytes($"{Shared}/legacy/inputs/{Path.GetFileNameWithoutExtension(file)}");
                var options = new HuffmanOptions { Format = format };
                Same(plain, Huffman.Decompress(coded, options with { PlainSize = plain.Length }), file);
                Same(coded, Huffman.Compress(plain, options), file);
                Same(coded, StreamTests.Pack(plain, options, 1), file);

                // A program that ends its data with a symbol of its own knows only a size that is not passed.
                foreach (long size in new[] { plain.Length, int.MaxValue })
                {
                    using var reader = new HuffmanStream(new MemoryStream(coded), CompressionMode.Decompress, options with { PlainSize = size });
                    Same(plain, [.. plain.Select(_ => (byte)reader.ReadByte())], file);
                    True(size != plain.Length || reader.ReadByte() == -1);
                }
            }
        }
    }

    public static void ASymbolCoderCanBeOneOddSocksClassWithAWeightlessNytLeaf()
    {
        var random = new Random(4);
        var cases = Directory.GetFiles($"{Shared}/legacy/inputs").Select(file => (
            Plain: File.ReadAllBytes(file),
            Coded: File.ReadAllBytes($"{Shared}/legacy/vectors/oneoddsock-zero/{Path.GetFileName(file)}.oneoddsock-zero"))).ToList();
        for (int alphabet = 1; alphabet <= 256; alphabet += 5)
        {
            byte[] plain = [.. Enumerable.Range(0, 1000).Select(_ => (byte)random.Next(alphabet))];
            cases.Add((plain, Huffman.Compress(plain, new() { Format = HuffmanFormat.OneOddSockZero })));
        }
        using var coder = new SymbolCoder(new() { EscapePolicy = EscapePolicy.Fixed, EscapeWeight = 0, HalvingThreshold = 1 << 30 });
        foreach ((byte[] plain, byte[] coded) in cases)
        {
            var written = new MemoryStream();
            coder.Reset();
            using (var writer = new HuffmanWriter(written))
            {
                Array.ForEach(plain, symbol => writer.WriteSymbol(coder, symbol));
            }
            Same(coded, written.ToArray());
            coder.Reset();
            using var reader = new HuffmanReader(new MemoryStream(coded));
            Same(plain, [.. plain.Select(_ => (byte)reader.ReadSymbol(coder))]);
        }
    }

    public static void EveryFormatRoundTrips()
    {
        byte[] plain = Skewed(3000);
        using var table = HuffmanTable.FromCounts([.. Enumerable.Range(1, 256).Select(count => (ulong)count)]);
        foreach (HuffmanFormat format in Enum.GetValues<HuffmanFormat>())
        {
            var options = new HuffmanOptions { Format = format, Tables = format is HuffmanFormat.Q3Fixed or HuffmanFormat.Teeworlds ? [table] : [] };
            byte[] coded = Huffman.Compress(plain, options);
            True(coded.Length <= Huffman.GetMaxCompressedLength(plain.Length, options));
            True(Huffman.GetMaxCompressedLength(0, options) >= Huffman.Compress([], options).Length);
            if (format is HuffmanFormat.Q3Fixed or HuffmanFormat.Bcl or HuffmanFormat.OneOddSock or HuffmanFormat.OneOddSockZero)
            {
                Fails(HuffmanStatus.MissingSize, () => Huffman.Decompress(coded, options));
                Fails(HuffmanStatus.MissingSize, () => ReadAll(new HuffmanStream(new Wire(coded), CompressionMode.Decompress, options)));
                options = options with { PlainSize = plain.Length };
            }
            Same(plain, Huffman.Decompress(coded, options), $"{format}");
            Same(plain, Huffman.Decompress(StreamTests.Pack(plain, options, 100), options), $"{format}");
            Same(plain, ReadAll(new HuffmanStream(new Wire(coded) { PieceSize = 7 }, CompressionMode.Decompress, options)), $"{format}");
            Fails(HuffmanStatus.Truncated, () => Huffman.Decompress(coded.AsSpan(..^20), options));
        }
    }

    public static void OutputThatIsLargerThanItsInputFits()
    {
        using var table = HuffmanTable.FromCounts([1, .. Enumerable.Repeat(1000ul, 255)]);
        var options = new HuffmanOptions { Format = HuffmanFormat.Teeworlds, Tables = [table] };
        byte[] plain = new byte[60_000], coded = Huffman.Compress(plain, options);
        True(coded.Length > 1 << 16);
        Same(plain, Huffman.Decompress(coded, options));
    }

    public static void MagicNumbersAndNames()
    {
        byte[] squeezed = Huffman.Compress("abc"u8, new() { Format = HuffmanFormat.Sq, FileName = "ABC.TXT" });
        True(squeezed.AsSpan().IndexOf("ABC.TXT\0"u8) > 0);
        Equal(HuffmanFormat.Sq, Huffman.DetectFormat(squeezed));
        Equal(null, Huffman.DetectFormat(Huffman.Compress("abc"u8)));
        Equal(null, Huffman.GetDecompressedLength(squeezed, new() { Format = HuffmanFormat.Sq }));
    }
}
