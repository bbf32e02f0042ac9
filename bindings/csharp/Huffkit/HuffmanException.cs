using System.Runtime.InteropServices;
using Huffkit.Interop;

namespace Huffkit;

/// <summary>The cause of a failure. A later library may give a number that has no name here.</summary>
public enum HuffmanStatus
{
    /// <summary>Success. No exception has it.</summary>
    Ok = 0,
    /// <summary>A pointer is null where a value is needed.</summary>
    NullArgument = 1,
    /// <summary>An argument or an option is out of range, or does not apply.</summary>
    InvalidArgument = 2,
    /// <summary>The call is out of order.</summary>
    WrongState = 3,
    /// <summary>The processor lacks the chosen instructions.</summary>
    UnsupportedCpu = 4,
    /// <summary>The output does not fit its buffer.</summary>
    BufferTooSmall = 5,
    /// <summary>The input ends too early.</summary>
    Truncated = 6,
    /// <summary>The input breaks a rule of its format.</summary>
    Damaged = 7,
    /// <summary>The content differs from its checksum.</summary>
    ChecksumMismatch = 8,
    /// <summary>The input does not start as its format must.</summary>
    NotAFrame = 9,
    /// <summary>The input needs a later release of huffkit.</summary>
    NewerVersion = 10,
    /// <summary>The work would pass a limit on memory or size, or on what a format can hold.</summary>
    LimitPassed = 11,
    /// <summary>An allocation failed.</summary>
    NoMemory = 12,
    /// <summary>A stream failed to read or write.</summary>
    IO = 13,
    /// <summary>The codes or lengths given form no prefix code, or the text given is no table.</summary>
    InvalidTable = 14,
    /// <summary>The work needs a table, a prior or a callback that the options lack.</summary>
    MissingTable = 15,
    /// <summary>The input was coded with another table or prior.</summary>
    WrongTable = 16,
    /// <summary>A symbol is outside the alphabet, or has no code.</summary>
    UnknownSymbol = 17,
    /// <summary>The format stores no length: set <see cref="HuffmanOptions.PlainSize"/>.</summary>
    MissingSize = 18,
    /// <summary>A fault in huffkit itself.</summary>
    Internal = 19,
    /// <summary>This build of the native library leaves that out. The package's own never does.</summary>
    LeftOut = 20,
}

/// <summary>A failure to code, with its cause.</summary>
/// <remarks>
/// Where .NET has a type that callers expect, that is thrown, with this as its inner exception:
/// <see cref="ArgumentException"/> for a refused argument or option,
/// <see cref="InsufficientMemoryException"/> for a failed allocation, and
/// <see cref="InvalidDataException"/> for input that a <see cref="HuffmanStream"/> cannot read.
/// </remarks>
public sealed class HuffmanException : IOException
{
    /// <summary>Makes an exception for a status.</summary>
    /// <param name="status">The cause.</param>
    /// <param name="message">The text, or null for the library's few words on the status.</param>
    public HuffmanException(HuffmanStatus status, string? message = null)
        : base(message ?? Describe(status))
    {
        Status = status;
    }

    /// <summary>The cause.</summary>
    public HuffmanStatus Status { get; }

    internal static void ThrowIfFailed(HuffmanStatus status)
    {
        if (status != HuffmanStatus.Ok)
        {
            throw For(status, null);
        }
    }

    internal static Exception For(HuffmanStatus status, string? message)
    {
        var failure = new HuffmanException(status, message);
        return status switch
        {
            HuffmanStatus.InvalidArgument => new ArgumentException(failure.Message, failure),
            HuffmanStatus.NoMemory => new InsufficientMemoryException(failure.Message, failure),
            _ => failure,
        };
    }

    private static unsafe string Describe(HuffmanStatus status)
    {
        string? text = Marshal.PtrToStringUTF8((nint)Native.huffkit_status_string(status));
        return Enum.IsDefined(status) ? $"{text}" : $"{text} (huffkit status {(int)status})";
    }
}
