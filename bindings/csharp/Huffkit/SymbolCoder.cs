using System.Text;
using Huffkit.Interop;
using static Huffkit.Interop.Native;

namespace Huffkit;

/// <summary>
/// The model or table that gives single symbols their codes, for a <see cref="HuffmanWriter"/> or a
/// <see cref="HuffmanReader"/>. A model learns each symbol that it codes. One thread uses it at a time.
/// </summary>
public sealed class SymbolCoder : IDisposable
{
    /// <summary>Makes a coder. The reader's must have the same options as the writer's.</summary>
    /// <param name="options">The options, or null for an adaptive model of bytes.</param>
    /// <exception cref="ArgumentException">An option is refused.</exception>
    public SymbolCoder(HuffmanOptions? options = null)
    {
        options ??= HuffmanOptions.Default;
        if (options.Format is not null)
        {
            throw new ArgumentException("Code a format a byte at a time through a HuffmanStream.", nameof(options));
        }
        if (options is { Engine: null, Tables: [] })
        {
            options = options with { Engine = HuffmanEngine.Adaptive };
        }
        Codec = Codec.Create(options, Purpose.Encoding<byte>(options));
    }

    internal Codec Codec { get; }

    /// <summary>Changes the model as coding a symbol would, and writes nothing.</summary>
    /// <param name="symbol">The symbol.</param>
    public void Learn(uint symbol)
    {
        using ExclusiveHandle.Use use = Codec.Enter();
        Codec.Check(huffkit_codec_learn(Codec, symbol));
    }

    /// <summary>Takes one occurrence of a symbol out of the model. The reader must do so at the same place.</summary>
    /// <param name="symbol">The symbol.</param>
    public void Forget(uint symbol)
    {
        using ExclusiveHandle.Use use = Codec.Enter();
        Codec.Check(huffkit_codec_forget(Codec, symbol));
    }

    /// <summary>Drops what the model has learnt, so that it codes as a new one would.</summary>
    public void Reset()
    {
        using ExclusiveHandle.Use use = Codec.Enter();
        Codec.Reset();
    }

    /// <summary>Draws the present tree.</summary>
    /// <returns>A graph in Graphviz's DOT language.</returns>
    public unsafe string ToDot()
    {
        using ExclusiveHandle.Use use = Codec.Enter();
        Codec.Fits(huffkit_codec_dot(Codec, null, 0, out nuint size));
        fixed (byte* text = new byte[Buffers.LengthOf<byte>(size)])
        {
            Codec.Check(huffkit_codec_dot(Codec, text, size, out size));
            return Encoding.UTF8.GetString(text, (int)size - 1);
        }
    }

    /// <summary>Frees the model.</summary>
    public void Dispose() => Codec.Dispose();
}
