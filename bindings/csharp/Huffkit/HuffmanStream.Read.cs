using System.IO.Compression;
using Huffkit.Interop;

namespace Huffkit;

public sealed partial class HuffmanStream
{
    // The part of the buffer that the codec has not taken.
    private int _start;
    private int _end;
    private bool _inputHasEnded;
    private bool _isInFrame;
    private bool _isFinished;
    // A read of no bytes waits for data by decoding one, which the next read gives.
    private byte? _held;

    /// <summary>
    /// Whether reading ends with the first frame and ignores what follows, as <see cref="DeflateStream"/>
    /// does. By default all frames are read, and anything else after one is an error.
    /// </summary>
    public bool SingleFrame { get; init; }

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        return Read(buffer.AsSpan(offset, count));
    }

    /// <inheritdoc/>
    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 0 ? -1 : value;
    }

    /// <inheritdoc/>
    public override int Read(Span<byte> buffer)
    {
        Enter(CompressionMode.Decompress);
        try
        {
            int written;
            while (!TryDecode(buffer, out written))
            {
                TakeInput(_stream.Read(_buffer, 0, _buffer.Length));
            }
            return written;
        }
        finally
        {
            Exit();
        }
    }

    /// <inheritdoc/>
    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        ValidateBufferArguments(buffer, offset, count);
        return ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();
    }

    /// <inheritdoc/>
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Enter(CompressionMode.Decompress);
        return ReadAndExitAsync(buffer, cancellationToken);
    }

    /// <inheritdoc/>
    public override IAsyncResult BeginRead(byte[] buffer, int offset, int count, AsyncCallback? callback, object? state) =>
        TaskToAsyncResult.Begin(ReadAsync(buffer, offset, count, default), callback, state);

    /// <inheritdoc/>
    public override int EndRead(IAsyncResult asyncResult) => TaskToAsyncResult.End<int>(asyncResult);

    private async ValueTask<int> ReadAndExitAsync(Memory<byte> buffer, CancellationToken token)
    {
        try
        {
            token.ThrowIfCancellationRequested();
            int written;
            while (!TryDecode(buffer.Span, out written))
            {
                TakeInput(await _stream.ReadAsync(_buffer, token).ConfigureAwait(false));
            }
            return written;
        }
        finally
        {
            Exit();
        }
    }

    private void TakeInput(int count)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        if ((uint)count > _buffer.Length)
        {
            throw new InvalidDataException($"The stream claims to have read {count} bytes of {_buffer.Length}.");
        }
        (_start, _end, _inputHasEnded) = (0, count, count == 0);
    }

    /// <summary>Gives false if the read must wait for input, all of which is then used up.</summary>
    private bool TryDecode(Span<byte> destination, out int written)
    {
        written = 0;
        if (destination.IsEmpty)
        {
            byte next = 0;
            if (_held is null && Decode(new Span<byte>(ref next)) == 1)
            {
                _held = next;
            }
            return _held is not null || _isFinished;
        }
        if (_held is { } held)
        {
            destination[written++] = held;
        }
        written += Decode(destination[written..]);
        _held = null;
        return written > 0 || _isFinished;
    }

    /// <summary>Gives some bytes if the input at hand holds any.</summary>
    private int Decode(Span<byte> destination)
    {
        while (!_isFinished && !destination.IsEmpty)
        {
            if (!_isInFrame && _start == _end && !MayBeCutShort())
            {
                _isFinished = _inputHasEnded;
                return 0;
            }
            (int consumed, int written, bool done) = DecodeStep(destination);
            _start += consumed;
            _isInFrame = !done;
            _isFinished = done && (SingleFrame || _options.Format is not null);
            if (written > 0 || (!done && _start == _end && !_inputHasEnded))
            {
                return written;
            }
        }
        return 0;
    }

    // No input at all reads as empty, as it does in DeflateStream, unless the caller expects data.
    private bool MayBeCutShort() => _inputHasEnded && _options is { Format: not null, PlainSize: > 0 };

    private Progress DecodeStep(Span<byte> destination)
    {
        try
        {
            return _codec.DecompressStream(_buffer.AsSpan(_start.._end), destination, _inputHasEnded);
        }
        catch (HuffmanException failure) when (failure.Status is not (HuffmanStatus.MissingSize or HuffmanStatus.Internal))
        {
            throw new InvalidDataException(failure.Message, failure);
        }
    }
}
