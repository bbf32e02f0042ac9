using System.Runtime.InteropServices;
using Huffkit;

namespace Tests;

internal static class BufferTests
{
    private static readonly byte[] Plain = Skewed(5000);
    private static readonly HuffmanOptions Adaptive = new() { Engine = HuffmanEngine.Adaptive };

    public static void EveryEngineAndWidthRoundTripsInExactBuffers()
    {
        foreach (HuffmanEngine engine in Enum.GetValues<HuffmanEngine>())
        {
            foreach ((int bits, int length) in new[] { (8, 0), (8, 1), (8, 5000), (16, 4999), (32, 4999) })
            {
                var options = new HuffmanOptions { Engine = engine, SymbolBits = bits };
                byte[] plain = Plain[..length], frame = Huffman.Compress(plain, options), room = new byte[frame.Length];
                True(frame.Length <= Huffman.GetMaxCompressedLength(length, options));
                True(!Huffman.TryCompress(plain, room.AsSpan(1), out int written, options) && written == 0);
                True(Huffman.TryCompress(plain, room, out written, options) && written == frame.Length);
                Same(frame, room);
                Equal(length, Huffman.GetDecompressedLength(frame));
                Same(plain, Huffman.Decompress(frame));
                True(Huffman.TryDecompress(frame, room = new byte[length], out written) && written == length);
                Same(plain, room);
                True(length == 0 || !Huffman.TryDecompress(frame, room.AsSpan(1), out _));
            }
        }
    }

    public static void TheItemsTypeChoosesTheWidthAndTheLanes()
    {
        Chooses(value => (sbyte)value, 8);
        Chooses(value => (char)value, 16);
        Chooses(value => (short)-value, 16);
        Chooses(value => value * 1000, 32);
        Chooses(value => (DayOfWeek)(value % 7), 32);
        Chooses(value => value * 1000L, 8, ItemType.Int64);
        Chooses(value => (ulong)value, 8, ItemType.Int64);
        Chooses(value => (Half)(value / 7f), 16, ItemType.Float16);
        Chooses(value => value / 7f, 32, ItemType.Float32);
        Chooses(value => value / 7d, 8, ItemType.Float64);
        Chooses(value => (decimal)value, 8);
        float[] floats = [.. Plain.Select(value => value / 7f)];
        foreach (HuffmanOptions options in new HuffmanOptions[] { new() { SymbolBits = 16 }, new() { ItemType = ItemType.Bytes }, Adaptive })
        {
            HuffmanOptions spelledOut = options with { SymbolBits = options.SymbolBits ?? 32 };
            Same(Huffman.Compress(MemoryMarshal.AsBytes(floats.AsSpan()), spelledOut), Huffman.Compress(floats, options));
        }
    }

    public static void ContentThatEndsWithinAnItemIsRefused()
    {
        byte[] frame = Huffman.Compress(Plain.AsSpan(0, 7));
        Fails(HuffmanStatus.Damaged, () => Huffman.Decompress<int>(frame));
        Fails(HuffmanStatus.Damaged, () => Huffman.TryDecompress(frame, new int[9].AsSpan(), out _));
    }

    public static void EachOptionChangesTheFrameAndReadsItBack()
    {
        HuffmanOptions primed = Adaptive with { Prior = [new(97, 104, 50)] };
        HuffmanOptions[] all =
        [
            new(), new() { Checksum = false }, new() { BlockSize = 4096 }, Adaptive, primed, primed with { SendPrior = true },
            Adaptive with { Prior = [new(97, 104, 51)] }, Adaptive with { Algorithm = AdaptiveAlgorithm.Vitter },
            Adaptive with { Algorithm = AdaptiveAlgorithm.Batch }, Adaptive with { AlphabetFirst = 97 },
            Adaptive with { AlphabetLast = 120 }, Adaptive with { Window = 100 }, Adaptive with { EscapeWeight = 1 },
            Adaptive with { EscapePolicy = EscapePolicy.Fixed }, Adaptive with { HalvingThreshold = 500 },
            Adaptive with { MemoryCap = 1 << 20 }, Adaptive with { EscapeCallback = (_, weight) => weight / 2 },
        ];
        Equal(all.Length, all.Select(options => Convert.ToHexString(Huffman.Compress(Plain, options))).Distinct().Count());
        Array.ForEach(all, options => Same(Plain, Huffman.Decompress(Huffman.Compress(Plain, options), options)));

        ushort[] wide = [900, 901, 900, 1000];
        HuffmanOptions forWide = Adaptive with { AlphabetLast = 1000, Prior = [new(900, 901, 5)] };
        Same(wide, Huffman.Decompress<ushort>(Huffman.Compress(wide, forWide), forWide));
    }

    public static void OptionsAreValues()
    {
        PriorRange[] prior = [new(1, 2, 3)];
        var options = new HuffmanOptions { Prior = prior };
        prior[0] = default;
        Equal(new HuffmanOptions { Prior = [new(1, 2, 3)] }, options);
        True(options != new HuffmanOptions { Prior = prior });
        Equal(new HuffmanOptions(), new HuffmanOptions { Tables = [] });
    }

    public static void FailuresCarryTheirStatus()
    {
        byte[] frame = Huffman.Compress(Plain);
        Fails(HuffmanStatus.Truncated, () => Huffman.Decompress([]));
        Fails(HuffmanStatus.Truncated, () => Huffman.TryDecompress(frame.AsSpan(..^1), [], out _));
        Fails(HuffmanStatus.NotAFrame, () => Huffman.Decompress(Plain));
        Fails(HuffmanStatus.ChecksumMismatch, () => Huffman.Decompress([.. frame[..^1], (byte)~frame[^1]]));
        Fails(HuffmanStatus.MissingTable, () => Huffman.Decompress(Huffman.Compress(Plain, Adaptive with { Prior = [new(97, 99, 1)] })));
        HuffmanException unknown = Throws<HuffmanException>(() => Huffman.Compress([200], Adaptive with { AlphabetLast = 9 }));
        True(unknown is { Status: HuffmanStatus.UnknownSymbol } && unknown.Message.Contains("200"), unknown.Message);
        Fails<ArgumentException>(HuffmanStatus.InvalidArgument, () => Huffman.TryCompress(frame, frame, out _));
        HuffmanOptions[] refused =
        [
            new() { SymbolBits = 12 }, new() { Engine = (HuffmanEngine)9 }, new() { Format = 0 }, new() { BlockSize = 1 },
            new() { OutputLimit = -1 }, new() { PlainSize = -1 }, new() { Format = HuffmanFormat.Sq, FileName = "a\0b" },
        ];
        foreach (HuffmanOptions options in refused)
        {
            Fails<ArgumentException>(HuffmanStatus.InvalidArgument, () => Huffman.Compress(Plain, options));
        }
        Throws<ArgumentOutOfRangeException>(() => Huffman.GetMaxCompressedLength(-1));
        Throws<ArgumentOutOfRangeException>(() => Huffman.GetMaxCompressedLength(int.MaxValue));
        Same(Plain, Huffman.Decompress(frame));
    }

    public static void AStatusWithoutANameStillHasAMessage()
    {
        var exception = new HuffmanException((HuffmanStatus)999);
        Equal(999, (int)exception.Status);
        True(exception.Message.Contains("999"));
    }

    public static void WhatACallbackThrowsComesOut()
    {
        HuffmanOptions options = Adaptive with { EscapeCallback = (_, _) => throw new TimeoutException() };
        Throws<TimeoutException>(() => Huffman.Compress(Plain, options));
    }

    public static void DataThatShrinksGreatlyIsRestoredUpToTheLimit()
    {
        foreach (HuffmanOptions options in new HuffmanOptions[] { new(), new() { Format = HuffmanFormat.Bcl, PlainSize = 1 << 20 }, new() { Format = HuffmanFormat.Sq } })
        {
            byte[] packed = Huffman.Compress(new byte[1 << 20], options);
            for (int round = 0; round < 2; round++)
            {
                Same(new long[1 << 17], Huffman.Decompress<long>(packed, options with { OutputLimit = 1 << 20 }));
                Fails(HuffmanStatus.LimitPassed, () => Huffman.Decompress(packed, options with { OutputLimit = (1 << 20) - 1 }));
            }
        }
        byte[] frame = Huffman.Compress(new byte[1 << 20]);
        Same(new byte[2 << 20], Huffman.Decompress([.. frame, .. Huffman.Compress([]), .. frame, .. Huffman.Compress([])]));
    }

    public static void ASizeThatIsOnlyClaimedIsNotAllocated()
    {
        // Every block's header is sound, but the checksum of the first of these 500 megabytes is not.
        byte[] frame = Huffman.Compress(new byte[1 << 20]);
        byte[] input = [.. frame[..^1], (byte)~frame[^1], .. Enumerable.Repeat(frame, 499).SelectMany(bytes => bytes)];
        Equal(500 << 20, Huffman.GetDecompressedLength(input));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Fails(HuffmanStatus.ChecksumMismatch, () => Huffman.Decompress(input));
        True(GC.GetAllocatedBytesForCurrentThread() - before < 8 << 20);
    }

    public static void DamagedInputGivesTheDataOrAHuffmanException()
    {
        var random = new Random(3);
        for (int round = 0; round < 600; round++)
        {
            byte[] frame = Huffman.Compress(Plain.AsSpan(0, 300), new() { Engine = (HuffmanEngine)(1 + (round % 3)) });
            frame[random.Next(frame.Length)] ^= (byte)(1 << random.Next(8));
            try
            {
                Same(Plain[..300], Huffman.Decompress(frame));
            }
            catch (HuffmanException exception)
            {
                True(exception.Status != HuffmanStatus.Internal);
            }
        }
    }

    public static void WarmCallsReuseTheirCodecAndAllocateNothing()
    {
        using var table = HuffmanTable.FromSample(Plain);
        byte[] frame = new byte[6000], restored = new byte[5000];
        foreach (HuffmanOptions? options in new[] { null, Adaptive, new() { Tables = [table] } })
        {
            long allocated = 0;
            for (int round = 0; round < 3; round++)
            {
                HuffmanOptions? equal = options is null ? null : options with { };
                long before = GC.GetAllocatedBytesForCurrentThread();
                True(Huffman.TryCompress(Plain, frame, out int size, equal));
                True(Huffman.TryDecompress(frame.AsSpan(0, size), restored, out _, equal));
                allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            }
            Equal(0, allocated);
        }
    }

    public static void ThreadsWithMoreKindsOfOptionsThanKeptCodecsDoNotMix()
    {
        HuffmanOptions[] kinds = [.. Enumerable.Range(0, 40).Select(kind => Adaptive with { EscapeWeight = kind })];
        byte[] plain = Plain[..200];
        byte[][] frames = [.. kinds.Select(options => Huffman.Compress(plain, options))];
        Task.WaitAll(Enumerable.Range(0, 8).Select(seed => Task.Factory.StartNew(
            () =>
            {
                var random = new Random(seed);
                for (int round = 0; round < 500; round++)
                {
                    int kind = random.Next(2) * random.Next(kinds.Length);
                    Same(frames[kind], Huffman.Compress(plain, kinds[kind]));
                    Same(plain, Huffman.Decompress(frames[kind]));
                }
            },
            TaskCreationOptions.LongRunning)));
    }

    private static void Chooses<T>(Func<byte, T> item, int bits, ItemType itemType = ItemType.Bytes)
        where T : unmanaged
    {
        T[] items = [.. Plain.Select(item)], restored = new T[items.Length + 1];
        byte[] frame = Huffman.Compress(items), room = new byte[Huffman.GetMaxCompressedLength<T>(items.Length)];
        Same(Huffman.Compress(MemoryMarshal.AsBytes(items.AsSpan()), new() { SymbolBits = bits, ItemType = itemType }), frame);
        Same(items, Huffman.Decompress<T>(frame));
        True(Huffman.TryCompress(items, room, out int size) && size == frame.Length);
        True(Huffman.TryDecompress(frame, restored, out int length));
        Same(items, restored[..length]);
    }
}
