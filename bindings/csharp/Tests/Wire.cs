namespace Tests;

/// <summary>Stands for a socket: it gives data in pieces, can keep a caller waiting, and notes what is done to it.</summary>
internal sealed class Wire(byte[]? incoming = null) : Stream
{
    private readonly Queue<byte> _incoming = new(incoming ?? []);
    private readonly MemoryStream _written = new();

    public int PieceSize { get; init; } = int.MaxValue;

    /// <summary>Whether more may come. Reading an empty wire would then block, and throws instead.</summary>
    public bool IsOpen { get; set; }

    /// <summary>What each asynchronous call waits for.</summary>
    public Task Gate { get; set; } = Task.CompletedTask;

    public Exception? Failure { get; set; }

    public int Reads { get; private set; }

    public SortedSet<string> Calls { get; } = [];

    public byte[] Written => _written.ToArray();

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public void Receive(byte[] bytes) => Array.ForEach(bytes, _incoming.Enqueue);

    public override int Read(byte[] buffer, int offset, int count) => Give(buffer.AsSpan(offset, count), "Read");

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Gate.WaitAsync(cancellationToken);
        return Give(buffer.Span, "ReadAsync");
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        Note("Write");
        _written.Write(buffer, offset, count);
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Gate.WaitAsync(cancellationToken);
        Note("WriteAsync");
        _written.Write(buffer.Span);
    }

    public override void Flush() => Note("Flush");

    public override async Task FlushAsync(CancellationToken cancellationToken)
    {
        await Gate.WaitAsync(cancellationToken);
        Note("FlushAsync");
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override ValueTask DisposeAsync()
    {
        Calls.Add("DisposeAsync");
        return base.DisposeAsync();
    }

    public override string ToString() => string.Join(' ', Calls);

    protected override void Dispose(bool disposing)
    {
        Calls.Add("Dispose");
        base.Dispose(disposing);
    }

    private void Note(string call)
    {
        Calls.Add(call);
        if (Failure is not null)
        {
            throw Failure;
        }
    }

    private int Give(Span<byte> buffer, string call)
    {
        Note(call);
        Reads++;
        if (IsOpen && _incoming.Count == 0)
        {
            throw new TimeoutException("The read would block.");
        }
        int count = Math.Min(Math.Min(buffer.Length, PieceSize), _incoming.Count);
        for (int i = 0; i < count; i++)
        {
            buffer[i] = _incoming.Dequeue();
        }
        return count;
    }
}
