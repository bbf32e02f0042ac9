using System.Buffers;
using System.IO.Compression;
using Huffkit.Interop;

namespace Huffkit;

/// <summary>Compresses into another stream or decompresses from one, as <see cref="DeflateStream"/> does.</summary>
/// <remarks>
/// Reading throws <see cref="InvalidDataException"/> for bad input, which includes input that is cut short.
/// Its inner exception is a <see cref="HuffmanException"/>. Data is given before its checksum is reached,
/// so trust it once a read has returned 0.
/// </remarks>
public sealed partial class HuffmanStream : Stream
{
    private const int BufferSize = 128 << 10;
    // Threads start only where a call is given megabytes.
    private const int ThreadedBufferSize = 8 << 20;

    private readonly Stream _stream;
    private readonly CompressionMode _mode;
    private readonly bool _leaveOpen;
    private readonly HuffmanOptions _options;
    private readonly Codec _codec;
    // Compressed bytes, on their way to or from the other stream.
    private readonly byte[] _buffer;
    private int _inUse;
    private int _disposed;

    /// <summary>Makes a stream with the default options.</summary>
    /// <inheritdoc cref="HuffmanStream(Stream, CompressionMode, HuffmanOptions, bool)"/>
    public HuffmanStream(Stream stream, CompressionMode mode, bool leaveOpen = false)
        : this(stream, mode, null, leaveOpen)
    {
    }

    /// <summary>Makes a stream.</summary>
    /// <param name="stream">The stream that takes or gives the compressed data.</param>
    /// <param name="mode">Whether this stream is written to compress, or read to decompress.</param>
    /// <param name="options">The options. For untrusted input, set <see cref="HuffmanOptions.OutputLimit"/>.</param>
    /// <param name="leaveOpen">Whether <paramref name="stream"/> stays open when this is disposed of.</param>
    /// <exception cref="ArgumentException">The stream does not suit the mode, or an option is refused.</exception>
    public HuffmanStream(Stream stream, CompressionMode mode, HuffmanOptions? options, bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (mode is not (CompressionMode.Compress or CompressionMode.Decompress))
        {
            throw new ArgumentException($"{mode} is no mode.", nameof(mode));
        }
        bool writes = mode == CompressionMode.Compress;
        if (!(writes ? stream.CanWrite : stream.CanRead))
        {
            throw new ArgumentException($"The stream cannot be {(writes ? "written" : "read")}.", nameof(stream));
        }
        (_stream, _mode, _leaveOpen, _options) = (stream, mode, leaveOpen, options ?? HuffmanOptions.Default);
        _codec = Codec.Create(_options, writes ? Purpose.Encoding<byte>(_options) : Purpose.Decoding);
        _buffer = ArrayPool<byte>.Shared.Rent(_options.Threads is null or 1 ? BufferSize : ThreadedBufferSize);
    }

    /// <summary>The stream that takes or gives the compressed data, or null after disposal.</summary>
    public Stream BaseStream => IsDisposed ? null! : _stream;

    /// <inheritdoc/>
    public override bool CanRead => !IsDisposed && _mode == CompressionMode.Decompress && _stream.CanRead;

    /// <inheritdoc/>
    public override bool CanWrite => !IsDisposed && _mode == CompressionMode.Compress && _stream.CanWrite;

    /// <summary>Always false.</summary>
    public override bool CanSeek => false;

    /// <summary>Not supported.</summary>
    public override long Length => throw new NotSupportedException();

    /// <summary>Not supported.</summary>
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private bool IsDisposed => Volatile.Read(ref _disposed) != 0;

    /// <summary>Not supported.</summary>
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    /// <summary>Not supported.</summary>
    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Ends the frame, if this stream compresses, and closes the other unless it is left open.</summary>
    public override async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            bool isIdle = TryEnter();
            try
            {
                if (isIdle && OwesEnd)
                {
                    await EncodeAsync(default, FlushMode.End, default).ConfigureAwait(false);
                }
            }
            finally
            {
                Release(isIdle);
                if (!_leaveOpen)
                {
                    await _stream.DisposeAsync().ConfigureAwait(false);
                }
            }
        }
        await base.DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>Ends the frame, if this stream compresses, and closes the other unless it is left open.</summary>
    protected override void Dispose(bool disposing)
    {
        if (disposing && Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            bool isIdle = TryEnter();
            try
            {
                if (isIdle && OwesEnd)
                {
                    Encode(default, FlushMode.End);
                }
            }
            finally
            {
                Release(isIdle);
                if (!_leaveOpen)
                {
                    _stream.Dispose();
                }
            }
        }
        base.Dispose(disposing);
    }

    private void Release(bool isIdle)
    {
        _codec.Dispose();
        // An operation that is still under way may yet use the buffer.
        if (isIdle)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }
    }

    /// <summary>Starts an operation, which <see cref="Exit"/> must end.</summary>
    private void Enter(CompressionMode mode)
    {
        if (mode != _mode)
        {
            throw new InvalidOperationException(mode == CompressionMode.Compress
                ? "A stream that decompresses cannot be written."
                : "A stream that compresses cannot be read.");
        }
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        if (!TryEnter())
        {
            throw new InvalidOperationException("Only one read or write may be under way at a time.");
        }
    }

    private bool TryEnter() => Interlocked.Exchange(ref _inUse, 1) == 0;

    private void Exit() => Volatile.Write(ref _inUse, 0);
}
