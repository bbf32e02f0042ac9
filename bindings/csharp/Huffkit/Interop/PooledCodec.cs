namespace Huffkit.Interop;

/// <summary>A codec that is lent to one call, and then kept for the next with equal options.</summary>
internal sealed class PooledCodec : IDisposable
{
    private const ulong MaxKeptBytes = 4 << 20;

    private static readonly PooledCodec?[] Idle = new PooledCodec[Math.Clamp(2 * Environment.ProcessorCount, 8, 32)];
    private static uint _evictions;

    private readonly HuffmanOptions _options;
    private readonly Purpose _purpose;

    private PooledCodec(HuffmanOptions options, Purpose purpose)
    {
        (_options, _purpose) = (options, purpose);
        Codec = Codec.Create(options, purpose);
    }

    internal Codec Codec { get; }

    internal static PooledCodec Rent(HuffmanOptions options, Purpose purpose)
    {
        // The plain size differs from call to call, so it does not tell codecs apart.
        HuffmanOptions key = options.PlainSize is null ? options : options with { PlainSize = 0 };
        PooledCodec rented = TakeIdle(key, purpose) ?? new PooledCodec(key, purpose);
        try
        {
            rented.Codec.Set(Param.PlainSize, options.PlainSize);
            for (int i = 0; i < options.Tables.Count; i++)
            {
                // A kept codec has its own hold on the table, and would hide the mistake.
                ObjectDisposedException.ThrowIf(options.Tables[i].Handle.IsClosed, typeof(HuffmanTable));
            }
            return rented;
        }
        catch
        {
            rented.Codec.Dispose();
            throw;
        }
    }

    /// <summary>Gives the codec back, unless it is large or would keep a caller's delegate alive.</summary>
    public void Dispose()
    {
        if (_options.EscapeCallback is not null
            || Native.huffkit_codec_stat(Codec, Stat.Memory, out ulong bytes) != HuffmanStatus.Ok
            || bytes > MaxKeptBytes)
        {
            Codec.Dispose();
            return;
        }
        foreach (ref PooledCodec? slot in Idle.AsSpan())
        {
            if (slot is null && Interlocked.CompareExchange(ref slot, this, null) is null)
            {
                return;
            }
        }
        Interlocked.Exchange(ref Idle[Interlocked.Increment(ref _evictions) % Idle.Length], this)?.Codec.Dispose();
    }

    private static PooledCodec? TakeIdle(HuffmanOptions options, Purpose purpose)
    {
        foreach (ref PooledCodec? slot in Idle.AsSpan())
        {
            if (Volatile.Read(ref slot) is { } idle && idle._purpose == purpose && idle._options == options
                && Interlocked.CompareExchange(ref slot, null, idle) == idle)
            {
                return idle;
            }
        }
        return null;
    }
}
