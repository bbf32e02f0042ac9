using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Huffkit.Interop;

/// <summary>A bit writer or reader whose callback uses a stream.</summary>
internal abstract class BitHandle(Stream stream) : ExclusiveHandle
{
    internal Stream Stream { get; } = stream;

    /// <summary>Throws for a failure, and prefers what the stream itself threw.</summary>
    internal void Check(HuffmanStatus status, Codec? codec = null)
    {
        if (CallbackFailure is { } failure)
        {
            CallbackFailure = null;
            failure.Throw();
        }
        codec?.Check(status);
        HuffmanException.ThrowIfFailed(status);
    }

    protected void Own(HuffmanStatus status, nint created)
    {
        SetHandle(created);
        if (status != HuffmanStatus.Ok)
        {
            Dispose();
            throw HuffmanException.For(status, null);
        }
    }
}

internal sealed unsafe class WriterHandle : BitHandle
{
    internal WriterHandle(Stream stream, BitOrder bitOrder)
        : base(stream)
    {
        Own(Native.huffkit_writer_new_callback(&Write, Context, bitOrder, out nint writer), writer);
    }

    protected override void Free() => Native.huffkit_writer_free(handle);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static nuint Write(nint context, void* data, nuint size)
    {
        WriterHandle writer = FromContext<WriterHandle>(context);
        try
        {
            writer.Stream.Write(new ReadOnlySpan<byte>(data, checked((int)size)));
            return size;
        }
        catch (Exception exception)
        {
            writer.CallbackFailure = ExceptionDispatchInfo.Capture(exception);
            return 0;
        }
    }
}

internal sealed unsafe class ReaderHandle : BitHandle
{
    internal ReaderHandle(Stream stream, BitOrder bitOrder)
        : base(stream)
    {
        Own(Native.huffkit_reader_new_callback(&Read, Context, bitOrder, out nint reader), reader);
    }

    protected override void Free() => Native.huffkit_reader_free(handle);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static nint Read(nint context, void* buffer, nuint capacity)
    {
        ReaderHandle reader = FromContext<ReaderHandle>(context);
        try
        {
            return reader.Stream.Read(new Span<byte>(buffer, checked((int)capacity)));
        }
        catch (Exception exception)
        {
            reader.CallbackFailure = ExceptionDispatchInfo.Capture(exception);
            return -1;
        }
    }
}
