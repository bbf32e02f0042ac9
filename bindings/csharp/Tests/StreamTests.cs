using System.IO.Compression;
using Huffkit;
using static System.IO.Compression.CompressionMode;

namespace Tests;

/// <summary>What HuffmanStream does beyond DeflateStream, or otherwise.</summary>
internal static class StreamTests
{
    private static readonly byte[] Plain = Skewed(3000);

    internal static byte[] Pack(byte[] plain, HuffmanOptions? options, int pieceSize)
    {
        var packed = new MemoryStream();
        using (var writer = new HuffmanStream(packed, Compress, options))
        {
            Array.ForEach([.. plain.Chunk(pieceSize)], piece => writer.Write(piece));
        }
        return packed.ToArray();
    }

    public static void PiecesOfAnySizeRoundTrip()
    {
        var random = new Random(2);
        for (int round = 0; round < 54; round++)
        {
            var options = new HuffmanOptions { Engine = (HuffmanEngine)(1 + (round % 3)), SymbolBits = 8 << (round / 3 % 3), BlockSize = 4096 };
            byte[] plain = Skewed(random.Next(10_000), round), packed = Pack(plain, options, 1 << random.Next(14));
            using var reader = new HuffmanStream(new Wire(packed) { PieceSize = 1 << random.Next(12) }, Decompress);
            var restored = new byte[plain.Length + 300];
            int filled = 0;
            for (int asked = 0, got = 0; asked == 0 || got > 0; filled += got)
            {
                got = reader.Read(restored, filled, asked = random.Next(3) * random.Next(100));
            }
            Same(plain, restored[..filled]);
            Same(plain, Huffman.Decompress(packed));
        }
    }

    public static void ThreadsWriteTheSameBytes()
    {
        byte[] plain = Skewed(3 << 20), packed = Pack(plain, new() { Threads = 2 }, plain.Length);
        Same(Pack(plain, null, 100_000), packed);
        Same(plain, ReadAll(new HuffmanStream(new MemoryStream(packed), Decompress, new HuffmanOptions { Threads = 2 })));
    }

    public static void WritingNothingGivesAFrame()
    {
        var packed = new MemoryStream();
        new DeflateStream(packed, Compress, leaveOpen: true).Dispose();
        Equal(0, packed.Length);
        new HuffmanStream(packed, Compress).Dispose();
        Same([], Huffman.Decompress(packed.ToArray()));
    }

    public static void JoinedFramesAreOneStreamAndNothingElseMayFollow()
    {
        byte[] joined = [.. Huffman.Compress(Plain), .. Huffman.Compress([]), .. Pack(Plain, new() { Engine = HuffmanEngine.Set }, 99)];
        foreach (int pieceSize in new[] { 1, 100_000 })
        {
            Same([.. Plain, .. Plain], ReadAll(new HuffmanStream(new Wire(joined) { PieceSize = pieceSize }, Decompress)));
        }
        Refuses(HuffmanStatus.NotAFrame, [.. joined, .. Plain]);
    }

    public static void EveryCutIsRefused()
    {
        byte[] packed = Pack(Plain[..60], null, 60);
        for (int length = 1; length < packed.Length; length++)
        {
            Refuses(HuffmanStatus.Truncated, packed[..length]);
            Refuses(HuffmanStatus.Truncated, [.. packed, .. packed[..length]]);
        }
        Refuses(HuffmanStatus.Truncated, [], new() { Format = HuffmanFormat.OneOddSock, PlainSize = 1 });
    }

    public static void ChecksumsAndLimitsAreHeeded()
    {
        byte[] packed = Huffman.Compress(Plain);
        Refuses(HuffmanStatus.ChecksumMismatch, [.. packed[..^1], (byte)~packed[^1]]);
        Refuses(HuffmanStatus.LimitPassed, [.. packed, .. packed], new() { OutputLimit = 5999 });
        Same(Plain, ReadAll(new HuffmanStream(new Wire(packed), Decompress, new HuffmanOptions { OutputLimit = 3000 })));
    }

    public static void AFrameThatLostDataGetsNoEnd()
    {
        var wire = new Wire();
        var writer = new HuffmanStream(wire, Compress, new HuffmanOptions { Checksum = false });
        writer.Write(Plain);
        writer.Flush();
        writer.Write(Plain);
        wire.Failure = new EndOfStreamException();
        Throws<EndOfStreamException>(writer.Flush);
        wire.Failure = null;
        Fails(HuffmanStatus.WrongState, () => writer.Write(Plain));
        writer.Dispose();
        Refuses(HuffmanStatus.Truncated, wire.Written);
    }

    public static void AWaitingCallExcludesEveryOtherAndSurvivesDisposal()
    {
        var gate = new TaskCompletionSource();
        var reader = new HuffmanStream(new Wire(Huffman.Compress(Plain)) { Gate = gate.Task }, Decompress);
        Task read = reader.ReadAsync(new byte[5], 0, 5);
        Throws<InvalidOperationException>(() => reader.ReadByte());
        reader.Dispose();
        gate.SetResult();
        Throws<ObjectDisposedException>(read.GetAwaiter().GetResult);
    }

    public static void TheGzipFamilyAgreesWithDotNets()
    {
        (HuffmanFormat, Scene)[] pairs =
        [
            (HuffmanFormat.Deflate, new((stream, mode, _) => new DeflateStream(stream, mode))),
            (HuffmanFormat.ZLib, new((stream, mode, _) => new ZLibStream(stream, mode))),
            (HuffmanFormat.GZip, new((stream, mode, _) => new GZipStream(stream, mode))),
        ];
        byte[] plain = [.. Skewed(200_000), .. new byte[200_000]];
        foreach ((HuffmanFormat format, Scene theirs) in pairs)
        {
            var options = new HuffmanOptions { Format = format };
            Same(plain, theirs.Unpack(Pack(plain, options, 5000)));
            Same(plain, theirs.Unpack(Huffman.Compress(plain, options)));
            byte[] twice = [.. theirs.Pack(plain), .. theirs.Pack(plain)];
            Same(theirs.Unpack(twice), ReadAll(new HuffmanStream(new Wire(twice) { PieceSize = 777 }, Decompress, options)));
            Same(theirs.Unpack(twice), Huffman.Decompress(twice, options));
        }
    }

    private static void Refuses(HuffmanStatus status, byte[] input, HuffmanOptions? options = null)
    {
        using var reader = new HuffmanStream(new Wire(input), Decompress, options);
        Fails<InvalidDataException>(status, () => ReadAll(reader));
        Fails<InvalidDataException>(status, () => reader.ReadByte());
    }
}
