global using static Tests.Support;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Huffkit;

namespace Tests;

internal static class Support
{
    public static string Root => Variable("HUFFKIT_ROOT");

    public static string Shared => Variable("HUFFKIT_SHARED");

    public static void True(bool condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        if (!condition)
        {
            throw new InvalidOperationException($"not true: {what}");
        }
    }

    public static void Equal<T>(T expected, T actual, [CallerArgumentExpression(nameof(actual))] string what = "") =>
        True(EqualityComparer<T>.Default.Equals(expected, actual), $"{what} is <{expected}>, but is <{actual}>");

    public static void Same<T>(T[] expected, T[] actual, [CallerArgumentExpression(nameof(actual))] string what = "") =>
        True(expected.AsSpan().SequenceEqual(actual), $"{what} has the {expected.Length} items; it has {actual.Length}");

    public static T Throws<T>(Action action, [CallerArgumentExpression(nameof(action))] string what = "")
        where T : Exception
    {
        try
        {
            action();
        }
        catch (T exception)
        {
            return exception;
        }
        throw new InvalidOperationException($"no {typeof(T).Name} from {what}");
    }

    public static void Fails(HuffmanStatus status, Action action, [CallerArgumentExpression(nameof(action))] string what = "") =>
        Equal(status, Throws<HuffmanException>(action, what).Status, what);

    /// <summary>Expects an exception of .NET's own, which carries the status inside.</summary>
    public static void Fails<T>(HuffmanStatus status, Action action, [CallerArgumentExpression(nameof(action))] string what = "")
        where T : Exception =>
        Equal(status, (Throws<T>(action, what).InnerException as HuffmanException)?.Status, what);

    public static byte[] Skewed(int length, int seed = 1)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        for (int i = 0; i < length; i++)
        {
            bytes[i] = (byte)('a' + (bytes[i] * bytes[i] >> 12));
        }
        return bytes;
    }

    public static byte[] ReadAll(Stream stream)
    {
        var all = new MemoryStream();
        stream.CopyTo(all);
        return all.ToArray();
    }

    /// <summary>Gives what a program makes of an input.</summary>
    public static byte[] Filter(byte[] input, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        Task<byte[]> output = Task.Run(() => ReadAll(process.StandardOutput.BaseStream));
        process.StandardInput.BaseStream.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        Equal(0, process.ExitCode);
        return output.Result;
    }

    public static string Variable(string name) =>
        Environment.GetEnvironmentVariable(name) ?? throw new InvalidOperationException($"{name} is not set");
}
