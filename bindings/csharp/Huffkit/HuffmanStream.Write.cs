using System.IO.Compression;
using Huffkit.Interop;

namespace Huffkit;

public sealed partial class HuffmanStream
{
    private bool _hasUnflushed;
    // Set while compressed bytes are being passed on, and left set if that fails.
    private bool _isBroken;

    // A frame with a hole gets no end, so that no reader takes it for whole.
    private bool OwesEnd => _mode == CompressionMode.Compress && !_isBroken;

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        Write(buffer.AsSpan(offset, count));
    }

    /// <inheritdoc/>
    public override void WriteByte(byte value) => Write([value]);

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Enter(CompressionMode.Compress);
        try
        {
            Encode(buffer, FlushMode.None);
        }
        finally
        {
            Exit();
        }
    }

    /// <inheritdoc/>
    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        ValidateBufferArguments(buffer, offset, count);
        return WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();
    }

    /// <inheritdoc/>
    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Enter(CompressionMode.Compress);
        return WriteAndExitAsync(buffer, FlushMode.None, cancellationToken);
    }

    /// <inheritdoc/>
    public override IAsyncResult BeginWrite(byte[] buffer, int offset, int count, AsyncCallback? callback, object? state) =>
        TaskToAsyncResult.Begin(WriteAsync(buffer, offset, count, default), callback, state);

    /// <inheritdoc/>
    public override void EndWrite(IAsyncResult asyncResult) => TaskToAsyncResult.End(asyncResult);

    /// <summary>Lets a reader restore all that has been written, and flushes the other stream.</summary>
    /// <remarks>Of the other programs' formats, only deflate, zlib and gzip have a point to flush at.</remarks>
    public override void Flush()
    {
        Enter(_mode);
        try
        {
            if (_mode == CompressionMode.Compress)
            {
                Encode(default, FlushMode.Block);
                _stream.Flush();
            }
        }
        finally
        {
            Exit();
        }
    }

    /// <inheritdoc cref="Flush"/>
    public override Task FlushAsync(CancellationToken cancellationToken)
    {
        Enter(_mode);
        return WriteAndExitAsync(default, FlushMode.Block, cancellationToken).AsTask();
    }

    private async ValueTask WriteAndExitAsync(ReadOnlyMemory<byte> source, FlushMode flush, CancellationToken token)
    {
        try
        {
            token.ThrowIfCancellationRequested();
            if (_mode == CompressionMode.Compress)
            {
                await EncodeAsync(source, flush, token).ConfigureAwait(false);
                if (flush == FlushMode.Block)
                {
                    await _stream.FlushAsync(token).ConfigureAwait(false);
                }
            }
        }
        finally
        {
            Exit();
        }
    }

    private void Encode(ReadOnlySpan<byte> source, FlushMode flush)
    {
        for (bool done = !StartEncoding(source.Length, flush); !done;)
        {
            (int consumed, int written, done) = _codec.CompressStream(source, _buffer, flush);
            source = source[consumed..];
            if (written > 0)
            {
                _stream.Write(_buffer, 0, written);
            }
        }
        _isBroken = false;
    }

    private async ValueTask EncodeAsync(ReadOnlyMemory<byte> source, FlushMode flush, CancellationToken token)
    {
        for (bool done = !StartEncoding(source.Length, flush); !done;)
        {
            (int consumed, int written, done) = _codec.CompressStream(source.Span, _buffer, flush);
            source = source[consumed..];
            if (written > 0)
            {
                await _stream.WriteAsync(_buffer.AsMemory(0, written), token).ConfigureAwait(false);
            }
        }
        _isBroken = false;
    }

    /// <summary>Gives false if there is nothing to do.</summary>
    private bool StartEncoding(int length, FlushMode flush)
    {
        if (_isBroken)
        {
            throw new HuffmanException(HuffmanStatus.WrongState, "An earlier write failed, so data is missing.");
        }
        bool hasWork = length > 0 || flush == FlushMode.End || (flush == FlushMode.Block && _hasUnflushed);
        if (hasWork)
        {
            (_isBroken, _hasUnflushed) = (true, flush == FlushMode.None);
        }
        return hasWork;
    }
}
