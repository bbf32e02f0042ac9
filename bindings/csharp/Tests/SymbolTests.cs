using System.Runtime.CompilerServices;
using Huffkit;

namespace Tests;

internal static class SymbolTests
{
    public static void CodersAndFieldsTakeTurns()
    {
        byte[] plain = Skewed(6000);
        using var table = HuffmanTable.FromSample(plain);
        SymbolCoder[] coders =
        [
            new(), new(new() { Tables = [table] }), new(new() { Engine = HuffmanEngine.Set, SymbolBits = 32 }),
            new(new() { AlphabetFirst = 97, AlphabetLast = 120, EscapeCallback = (isNew, _) => isNew ? 9u : 0 }),
        ];
        foreach (BitOrder order in Enum.GetValues<BitOrder>())
        {
            var wire = new Wire();
            Array.ForEach(coders, coder => coder.Reset());
            using var writer = new HuffmanWriter(wire, order);
            for (int i = 0; i < plain.Length; i++)
            {
                writer.WriteSymbol(coders[i % 4], plain[i]);
                writer.WriteBits((uint)i, 13);
            }
            long position = writer.BitPosition;
            writer.Flush(padWithOnes: true);
            writer.WriteBits(uint.MaxValue, 32);
            writer.Flush();

            // Collections move the objects that the callbacks must find.
            using var reader = new HuffmanReader(new Wire(wire.Written) { PieceSize = 3, IsOpen = true }, order);
            Array.ForEach(coders, coder => coder.Reset());
            GC.Collect();
            for (int i = 0; i < plain.Length; i++)
            {
                Equal((plain[i], (uint)i), (reader.ReadSymbol(coders[i % 4]), reader.ReadBits(13)));
            }
            Equal(position, reader.BitPosition);
            reader.Align();
            Equal(uint.MaxValue, reader.ReadBits(32));
        }
    }

    public static void DisposalPadsTheLastByteAndHeedsLeaveOpen()
    {
        foreach ((BitOrder order, byte expected, bool leaveOpen) in new[] { (BitOrder.MsbFirst, (byte)0xC0, true), (BitOrder.LsbFirst, (byte)6, false) })
        {
            Wire sink = new(), source = new();
            var writer = new HuffmanWriter(sink, order, leaveOpen);
            writer.WriteBits(6, 3);
            writer.Dispose();
            writer.Dispose();
            new HuffmanReader(source, order, leaveOpen).Dispose();
            Same([expected], sink.Written);
            Equal((!leaveOpen, !leaveOpen), (sink.Calls.Contains("Dispose"), source.Calls.Contains("Dispose")));
            Throws<ObjectDisposedException>(() => writer.WriteBits(0, 1));
        }
    }

    public static void LearningAndForgettingChangeTheTree()
    {
        using SymbolCoder taught = new(), used = new();
        using var writer = new HuffmanWriter(Stream.Null);
        string empty = taught.ToDot();
        taught.Learn('x');
        writer.WriteSymbol(used, 'x');
        Equal(used.ToDot(), taught.ToDot());
        True(empty.StartsWith("digraph", StringComparison.Ordinal) && empty.TrimEnd().EndsWith('}') && taught.ToDot() != empty);
        taught.Forget('x');
        True(taught.ToDot() != used.ToDot());
        used.Reset();
        Equal(empty, used.ToDot());
    }

    public static void AFailedReadCanBeMadeAgain()
    {
        var wire = new Wire([0xAB]);
        using var reader = new HuffmanReader(wire);
        Fails(HuffmanStatus.Truncated, () => reader.ReadBits(12));
        wire.Failure = new TimeoutException();
        True(Throws<TimeoutException>(() => reader.ReadBits(12)) == wire.Failure);
        wire.Failure = null;
        wire.Receive([0xCD]);
        Equal(0xABCu, reader.ReadBits(12));
    }

    public static void MistakesAndFailuresAreThrown()
    {
        var wire = new Wire();
        var writer = new HuffmanWriter(wire);
        var coder = new SymbolCoder();
        Fails(HuffmanStatus.UnknownSymbol, () => writer.WriteSymbol(coder, 256));
        Throws<ArgumentException>(() => writer.WriteBits(4, 2));
        Throws<ArgumentException>(() => writer.WriteBits(0, -1));
        Throws<ArgumentException>(() => _ = new HuffmanWriter(wire, (BitOrder)2));
        Throws<ArgumentException>(() => _ = new SymbolCoder(new() { Format = HuffmanFormat.OneOddSock }));
        writer.WriteSymbol(coder, 255);
        coder.Dispose();
        Throws<ObjectDisposedException>(() => writer.WriteSymbol(coder, 1));
        wire.Failure = new TimeoutException();
        Throws<TimeoutException>(() => writer.Flush());
        Fails(HuffmanStatus.IO, () => writer.WriteBits(0, 1));
        writer.Dispose();

        var unflushed = new HuffmanWriter(wire);
        unflushed.WriteBits(0, 1);
        Throws<TimeoutException>(unflushed.Dispose);
    }

    public static void ACallDuringAnotherIsRefused()
    {
        SymbolCoder? coder = null;
        coder = new SymbolCoder(new()
        {
            EscapeCallback = (_, weight) =>
            {
                coder!.Reset();
                return weight;
            },
        });
        Throws<InvalidOperationException>(() => coder.Learn(1));
    }

    public static void AForgottenWriterIsCollected()
    {
        WeakReference stream = Forget();
        for (int round = 0; round < 3; round++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
        True(!stream.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Forget()
    {
        var stream = new MemoryStream();
        new HuffmanWriter(stream).WriteBits(1, 1);
        return new WeakReference(stream, trackResurrection: true);
    }
}
