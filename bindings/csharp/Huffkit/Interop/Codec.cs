using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static Huffkit.Interop.Native;

namespace Huffkit.Interop;

/// <summary>What a codec is for: to decode, or to encode symbols and items of one kind.</summary>
internal readonly record struct Purpose(bool Encodes, int SymbolBits, ItemType ItemType)
{
    // A reader follows each frame's header, and at this width any prior fits.
    internal static Purpose Decoding => new(false, 32, ItemType.Bytes);

    internal static unsafe Purpose Encoding<T>(HuffmanOptions options)
        where T : unmanaged
    {
        int? given = options.SymbolBits ?? (options.Tables.Count > 0 ? options.Tables[0]?.SymbolBits : null);
        bool followsType = given is null && options.Engine is null or HuffmanEngine.Static;
        int bits = given ?? (sizeof(T) is 2 or 4 ? 8 * sizeof(T) : 8);
        return new(true, bits, options.ItemType ?? (followsType ? ItemTypeOf<T>() : ItemType.Bytes));
    }

    private static ItemType ItemTypeOf<T>() =>
        typeof(T) == typeof(Half) ? ItemType.Float16
        : typeof(T) == typeof(float) ? ItemType.Float32
        : typeof(T) == typeof(double) ? ItemType.Float64
        : typeof(T) == typeof(long) || typeof(T) == typeof(ulong) ? ItemType.Int64
        : ItemType.Bytes;
}

/// <summary>What one call on a stream took and gave, and whether it finished.</summary>
internal readonly record struct Progress(int Consumed, int Written, bool Done);

/// <summary>A <c>huffkit_codec</c>.</summary>
internal sealed unsafe class Codec : ExclusiveHandle
{
    private EscapeCallback? _escapeCallback;

    internal static Codec Create(HuffmanEngine engine, int symbolBits)
    {
        HuffmanStatus status = huffkit_codec_new(engine, (uint)symbolBits, out Codec codec);
        return status == HuffmanStatus.Ok ? codec : throw Refusal(
            status, $"No codec has the engine {engine} and symbols of {symbolBits} bits: they have 8, 16 or 32.");
    }

    internal static Codec Create(HuffmanOptions options, Purpose purpose)
    {
        HuffmanEngine engine = (purpose.Encodes ? options.Engine : null) ?? HuffmanEngine.Static;
        Codec codec = options.Format is { } format ? Create(format) : Create(engine, purpose.SymbolBits);
        try
        {
            if (purpose.Encodes && options.Format is null)
            {
                codec.SetFrameOptions(options, purpose.ItemType);
            }
            codec.SetSharedOptions(options);
            return codec;
        }
        catch
        {
            codec.Dispose();
            throw;
        }
    }

    /// <summary>Throws for a failure, with the codec's full message.</summary>
    internal void Check(HuffmanStatus status)
    {
        // The model has gone on with a made-up weight, so this failure lasts until a reset.
        CallbackFailure?.Throw();
        if (status != HuffmanStatus.Ok)
        {
            throw HuffmanException.For(status, LatestMessage());
        }
    }

    /// <summary>Like <see cref="Check"/>, but gives false if the output did not fit.</summary>
    internal bool Fits(HuffmanStatus status)
    {
        Check(status == HuffmanStatus.BufferTooSmall ? HuffmanStatus.Ok : status);
        return status == HuffmanStatus.Ok;
    }

    internal void Set(Param param, long? value)
    {
        if (value is { } given)
        {
            // To the library -1 means "none", which would turn a miscounted limit off.
            if (given < 0)
            {
                throw HuffmanException.For(HuffmanStatus.InvalidArgument, $"{param} is negative: {given}");
            }
            Check(huffkit_codec_set(this, param, given));
        }
    }

    internal void Reset()
    {
        CallbackFailure = null;
        Check(huffkit_codec_reset(this));
    }

    internal Progress CompressStream(ReadOnlySpan<byte> source, Span<byte> destination, FlushMode flush)
    {
        fixed (byte* src = source, dst = destination)
        {
            Check(huffkit_compress_stream(
                this, src, (nuint)source.Length, out nuint consumed, dst, (nuint)destination.Length,
                out nuint written, flush, out int done));
            return new((int)consumed, (int)written, done != 0);
        }
    }

    internal Progress DecompressStream(ReadOnlySpan<byte> source, Span<byte> destination, bool isLast)
    {
        fixed (byte* src = source, dst = destination)
        {
            Check(huffkit_decompress_stream(
                this, src, (nuint)source.Length, out nuint consumed, dst, (nuint)destination.Length,
                out nuint written, isLast ? 1 : 0, out int done));
            return new((int)consumed, (int)written, done != 0);
        }
    }

    protected override void Free() => huffkit_codec_free(handle);

    private static Codec Create(HuffmanFormat format)
    {
        HuffmanStatus status = huffkit_codec_new_legacy(format, out Codec codec);
        return status == HuffmanStatus.Ok ? codec : throw Refusal(status, $"{format} is no format.");
    }

    private static Exception Refusal(HuffmanStatus status, string ifInvalid) =>
        HuffmanException.For(status, status == HuffmanStatus.InvalidArgument ? ifInvalid : null);

    private string? LatestMessage()
    {
        // The text is the codec's, which another thread could dispose of while it is copied.
        bool isHeld = false;
        DangerousAddRef(ref isHeld);
        try
        {
            return Marshal.PtrToStringUTF8((nint)huffkit_codec_error(this)) is [_, ..] text ? text : null;
        }
        finally
        {
            DangerousRelease();
        }
    }

    private void SetFrameOptions(HuffmanOptions options, ItemType itemType)
    {
        Set(Param.Checksum, options.Checksum ? null : 0);
        Set(Param.ItemType, itemType == ItemType.Bytes ? null : (long)itemType);
        Set(Param.BlockSize, options.BlockSize);
        Set(Param.AlphabetFirst, options.AlphabetFirst);
        Set(Param.AlphabetLast, options.AlphabetLast);
        Set(Param.Window, options.Window);
        Set(Param.Algorithm, (long?)options.Algorithm);
        Set(Param.EscapePolicy, (long?)options.EscapePolicy);
        Set(Param.EscapeWeight, options.EscapeWeight);
        Set(Param.HalvingThreshold, options.HalvingThreshold);
        Set(Param.SendPrior, options.SendPrior ? 1 : null);
    }

    private void SetSharedOptions(HuffmanOptions options)
    {
        Set(Param.Threads, options.Threads);
        Set(Param.MemoryCap, options.MemoryCap);
        Set(Param.OutputLimit, options.OutputLimit);
        Set(Param.PlainSize, options.PlainSize);
        if (options.FileName is { } name)
        {
            Check(name.Contains('\0')
                ? throw HuffmanException.For(HuffmanStatus.InvalidArgument, "FileName holds a null character.")
                : huffkit_codec_set_name(this, name));
        }
        foreach (HuffmanTable table in options.Tables)
        {
            ArgumentNullException.ThrowIfNull(table, nameof(options));
            Check(huffkit_codec_add_table(this, table.Handle));
        }
        if (options.Prior is [_, ..] prior)
        {
            fixed (uint* firsts = prior.Select(range => range.First).ToArray())
            fixed (uint* lasts = prior.Select(range => range.Last).ToArray())
            fixed (ulong* weights = prior.Select(range => range.Weight).ToArray())
            {
                Check(huffkit_codec_prime(this, firsts, lasts, weights, (nuint)prior.Count));
            }
        }
        if ((_escapeCallback = options.EscapeCallback) is not null)
        {
            Check(huffkit_codec_set_escape_callback(this, &WeighEscape, Context));
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static uint WeighEscape(nint context, int isNew, uint weight)
    {
        Codec codec = FromContext<Codec>(context);
        try
        {
            return codec.CallbackFailure is null ? codec._escapeCallback!(isNew != 0, weight) : weight;
        }
        catch (Exception exception)
        {
            codec.CallbackFailure = ExceptionDispatchInfo.Capture(exception);
            return weight;
        }
    }
}
