using System.IO.Compression;
using Huffkit;
using static System.IO.Compression.CompressionMode;

namespace Tests;

/// <summary>Each test plays a scene to DeflateStream and to HuffmanStream, and compares what they did.</summary>
internal static class LikeDeflateStreamTests
{
    private static readonly byte[] Plain = Skewed(1000);
    private static readonly byte[] Long = Skewed(400_000);
    private static readonly CancellationToken Cancelled = new(canceled: true);

    public static void Construction() => Compare(scene =>
    {
        var closed = new MemoryStream();
        closed.Dispose();
        scene.Do(() => scene.Open(null!, Compress));
        scene.Do(() => scene.Open(new MemoryStream(), (CompressionMode)7));
        scene.Do(() => scene.Open(new MemoryStream([], writable: false), Compress));
        scene.Do(() => scene.Open(closed, Decompress));
    });

    public static void EveryMemberInEachModeBeforeAndAfterDisposal() => Compare(scene =>
    {
        foreach (CompressionMode mode in new[] { Compress, Decompress })
        {
            Stream stream = scene.Open(new Wire(scene.Pack(Plain)), mode);
            for (int round = 0; round < 2; round++, stream.Dispose())
            {
                scene.See(() => (stream.CanRead, stream.CanWrite, stream.CanSeek, stream.CanTimeout));
                scene.See(() => stream is HuffmanStream ours ? ours.BaseStream is null : ((DeflateStream)stream).BaseStream is null);
                scene.See(() => stream.Length);
                scene.See(() => stream.Position);
                scene.Do(() => stream.Position = 0);
                scene.Do(() => stream.Seek(0, SeekOrigin.Begin));
                scene.Do(() => stream.SetLength(0));
                scene.See(() => stream.ReadByte());
                scene.See(() => stream.Read(new byte[5], 1, 3));
                scene.See(() => stream.Read(new byte[5]));
                scene.See(() => stream.EndRead(stream.BeginRead(new byte[5], 0, 5, null, null)));
                scene.Await(() => stream.ReadAsync(new byte[5], 0, 5));
                scene.Await(() => stream.ReadAsync(new byte[5]).AsTask());
                scene.Do(() => stream.WriteByte(1));
                scene.Do(() => stream.Write(Plain, 1, 3));
                scene.Do(() => stream.Write(Plain));
                scene.Do(() => stream.EndWrite(stream.BeginWrite(Plain, 0, 5, null, null)));
                scene.Await(() => stream.WriteAsync(Plain, 0, 5));
                scene.Await(() => stream.WriteAsync(Plain).AsTask());
                scene.Do(stream.Flush);
                scene.Await(stream.FlushAsync);
                scene.Do(() => stream.CopyTo(Stream.Null));
                scene.Await(() => stream.CopyToAsync(Stream.Null));
            }
        }
    });

    public static void BadArguments() => Compare(scene =>
    {
        Stream reader = scene.Open(new Wire(), Decompress), writer = scene.Open(new Wire(), Compress);
        foreach ((byte[] buffer, int offset, int count) in new[] { (null!, 0, 0), (Plain, -1, 1), (Plain, 0, -1), (Plain, 999, 2) })
        {
            scene.See(() => reader.Read(buffer, offset, count));
            scene.Await(() => reader.ReadAsync(buffer, offset, count));
            scene.Do(() => writer.Write(buffer, offset, count));
            scene.Await(() => writer.WriteAsync(buffer, offset, count));
        }
    });

    public static void DisposalEndsTheDataAndHeedsLeaveOpen() => Compare(scene =>
    {
        foreach (int variant in Enumerable.Range(0, 4))
        {
            Wire sink = new(), source = new();
            Stream writer = scene.Open(sink, Compress, leaveOpen: variant % 2 == 0);
            writer.Write(Plain);
            sink.Calls.Clear();
            foreach (Stream stream in new[] { writer, writer, scene.Open(source, Decompress, leaveOpen: variant % 2 == 0) })
            {
                scene.Do(variant < 2 ? stream.Dispose : () => stream.DisposeAsync().AsTask().Wait());
            }
            scene.See(() => $"{sink}; {source}");
            Same(Plain, scene.Unpack(sink.Written));
        }
    });

    public static void AFailureToEndTheDataIsThrownAndStillClosesTheOtherStream() => Compare(scene =>
    {
        foreach (bool isAsync in new[] { false, true })
        {
            var wire = new Wire();
            Stream writer = scene.Open(wire, Compress);
            writer.Write(Plain);
            wire.Failure = new EndOfStreamException();
            scene.Do(isAsync ? () => writer.DisposeAsync().AsTask().GetAwaiter().GetResult() : writer.Dispose);
            scene.See(() => (wire.Calls.Contains("Dispose"), writer.CanWrite));
            scene.Do(writer.Dispose);
        }
    });

    public static void FlushedDataIsReadWithoutWaitingForMore() => Compare(scene =>
    {
        Wire sink = new(), source = new() { IsOpen = true };
        Stream writer = scene.Open(sink, Compress), reader = scene.Open(source, Decompress);
        writer.Flush();
        scene.See(() => (sink.Written.Length, sink.ToString()));
        for (int round = 0; round < 4; round++)
        {
            int sent = sink.Written.Length;
            writer.Write(Plain);
            sink.Calls.Clear();
            scene.Do(round % 2 == 0 ? writer.Flush : () => writer.FlushAsync().Wait());
            scene.See(sink.ToString);
            source.Receive(sink.Written[sent..]);
            Equal(10, reader.Read(new byte[10]));
            Equal(990, round < 2 ? reader.Read(new byte[5000]) : reader.ReadAsync(new byte[5000], 0, 5000).Result);
            scene.See(() => reader.ReadByte());
        }
    });

    public static void NoInputReadsAsEmpty() => Compare(scene =>
    {
        Stream reader = scene.Open(new Wire(), Decompress);
        scene.See(() => (reader.Read([]), reader.Read(new byte[5]), reader.ReadByte()));
        scene.Await(() => scene.Open(new Wire(), Decompress).ReadAsync(new byte[5], 0, 5));
        scene.See(() => scene.Open(new Wire(scene.Pack([])), Decompress).ReadByte());
    });

    public static void AReadOfNoBytesWaitsForDataAndLosesNone() => Compare(scene =>
    {
        var gate = new TaskCompletionSource();
        var wire = new Wire(scene.Pack(Plain)) { Gate = gate.Task, IsOpen = true };
        Stream reader = scene.Open(wire, Decompress);
        Task<int> waiting = reader.ReadAsync([], 0, 0);
        scene.See(() => waiting.IsCompleted);
        gate.SetResult();
        scene.Await(() => waiting);
        scene.See(() => (reader.Read([]), reader.ReadByte(), reader.Read([]), reader.Read([]), wire.Reads));
        wire.IsOpen = false;
        Same(Plain[1..], ReadAll(reader));
        scene.See(() => reader.Read([]));
    });

    public static void ACancelledTokenDoesNoHarm() => Compare(scene =>
    {
        var sink = new Wire();
        Stream writer = scene.Open(sink, Compress);
        writer.Write(Plain);
        scene.Await(() => writer.WriteAsync(Plain, Cancelled).AsTask());
        scene.Await(() => writer.FlushAsync(Cancelled));
        writer.Dispose();
        Stream reader = scene.Open(new Wire(sink.Written), Decompress);
        scene.Await(() => reader.ReadAsync(new byte[5], Cancelled).AsTask());
        scene.Await(() => reader.FlushAsync(Cancelled));
        scene.Await(() => reader.CopyToAsync(Stream.Null, Cancelled));
        Same(Plain, ReadAll(reader));
    });

    public static void WaitingCallsCanBeCancelledAndAReadGoesOn() => Compare(scene =>
    {
        using var cancellation = new CancellationTokenSource();
        var wire = new Wire(scene.Pack(Plain)) { Gate = new TaskCompletionSource().Task };
        Stream reader = scene.Open(wire, Decompress);
        Task read = reader.ReadAsync(new byte[5], 0, 5, cancellation.Token);
        Task write = scene.Open(wire, Compress).WriteAsync(Long, 0, Long.Length, cancellation.Token);
        cancellation.Cancel();
        scene.Await(() => read);
        scene.Await(() => write);
        Same(Plain, ReadAll(reader));
    });

    public static void ASecondAsynchronousCallIsRefused() => Compare(scene =>
    {
        var gate = new TaskCompletionSource();
        Wire source = new(scene.Pack(Plain)) { Gate = gate.Task }, sink = new() { Gate = gate.Task };
        Stream reader = scene.Open(source, Decompress), writer = scene.Open(sink, Compress);
        Task read = reader.ReadAsync(new byte[5], 0, 5), write = writer.WriteAsync(Long, 0, Long.Length);
        scene.Await(() => reader.ReadAsync(new byte[5], 0, 5));
        scene.Await(() => writer.WriteAsync(Plain, 0, 5));
        scene.Await(writer.FlushAsync);
        gate.SetResult();
        scene.Await(() => read);
        scene.Await(() => write);
        writer.Dispose();
        Same(Long, scene.Unpack(sink.Written));
    });

    public static void DisposalDuringARead() => Compare(scene =>
    {
        var gate = new TaskCompletionSource();
        var wire = new Wire(scene.Pack(Plain)) { Gate = gate.Task };
        Stream reader = scene.Open(wire, Decompress);
        Task read = reader.ReadAsync(new byte[5], 0, 5);
        scene.Do(reader.Dispose);
        scene.See(wire.ToString);
        gate.SetException(new ObjectDisposedException("socket"));
        scene.Await(() => read);
    });

    public static void AsynchronousCallsNeverBlockOnTheOtherStream() => Compare(scene =>
    {
        var sink = new Wire();
        Stream writer = scene.Open(sink, Compress, leaveOpen: true);
        new MemoryStream(Long).CopyToAsync(writer).Wait();
        writer.FlushAsync().Wait();
        writer.DisposeAsync().AsTask().Wait();
        var source = new Wire(sink.Written);
        var restored = new MemoryStream();
        scene.Open(source, Decompress).CopyToAsync(restored).Wait();
        scene.See(() => $"{sink}; {source}");
        Same(Long, restored.ToArray());
    });

    public static void BadInput() => Compare(scene =>
    {
        byte[] packed = scene.Pack(Plain);
        foreach (byte[] input in new[] { packed[..1], packed[..100], packed[..^1], [.. Enumerable.Repeat((byte)255, 50)] })
        {
            scene.Do(() => scene.Unpack(input));
            scene.Await(() => scene.Open(new Wire(input), Decompress).CopyToAsync(Stream.Null));
        }
    });

    public static void AFailureOfTheOtherStreamPassesThrough() => Compare(scene =>
    {
        var wire = new Wire(scene.Pack(Plain)) { Failure = new EndOfStreamException() };
        Stream reader = scene.Open(wire, Decompress);
        scene.See(() => reader.ReadByte());
        scene.Await(() => reader.ReadAsync(new byte[5], 0, 5));
        scene.Do(() => scene.Open(wire, Compress).Write(Long));
        scene.Await(() => scene.Open(wire, Compress).WriteAsync(Long).AsTask());
        wire.Failure = null;
        Same(Plain, ReadAll(reader));
    });

    public static void ASingleFrameEndsWithoutWaitingAndIgnoresWhatFollows() => Compare(singleFrame: true, play: scene =>
    {
        foreach (byte[] after in new[] { [], Plain, scene.Pack(Plain) })
        {
            Stream reader = scene.Open(new Wire([.. scene.Pack(Plain), .. after]) { IsOpen = true }, Decompress);
            Same(Plain, new BinaryReader(reader).ReadBytes(5000));
            scene.See(() => reader.ReadByte());
        }
    });

    private static void Compare(Action<Scene> play, bool singleFrame = false)
    {
        var theirs = new Scene((stream, mode, leaveOpen) => new DeflateStream(stream, mode, leaveOpen));
        var ours = new Scene((stream, mode, leaveOpen) => new HuffmanStream(stream, mode, leaveOpen) { SingleFrame = singleFrame });
        play(theirs);
        play(ours);
        Equal(theirs.Log.Count, ours.Log.Count);
        var differences = theirs.Log.Zip(ours.Log).Where(pair => pair.First != pair.Second);
        Equal("", string.Concat(differences.Select(pair => $"\nDeflateStream {pair.First}, HuffmanStream {pair.Second}")));
    }
}
