using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Tests;

/// <summary>Makes streams of one kind, and logs what each step gave or threw.</summary>
internal sealed class Scene(Func<Stream, CompressionMode, bool, Stream> open)
{
    public List<string> Log { get; } = [];

    public Stream Open(Stream stream, CompressionMode mode, bool leaveOpen = false) => open(stream, mode, leaveOpen);

    public byte[] Pack(byte[] plain)
    {
        var packed = new MemoryStream();
        using (Stream writer = Open(packed, CompressionMode.Compress))
        {
            writer.Write(plain);
        }
        return packed.ToArray();
    }

    public byte[] Unpack(byte[] packed) => ReadAll(Open(new MemoryStream(packed), CompressionMode.Decompress));

    public void See(Func<object> step, [CallerLineNumber] int line = 0)
    {
        try
        {
            Log.Add($"line {line}: {step()}");
        }
        catch (Exception exception)
        {
            Log.Add($"line {line}: throws {exception.GetType().Name} {(exception as ArgumentException)?.ParamName}");
        }
    }

    public void Do(Action step, [CallerLineNumber] int line = 0) => See(
        () =>
        {
            step();
            return "returns";
        },
        line);

    /// <summary>Tells an exception of the call from one of its task.</summary>
    public void Await(Func<Task> step, [CallerLineNumber] int line = 0) => See(
        () =>
        {
            Task task = step();
            Task.WaitAny(task);
            int? count = task is Task<int> { IsCompletedSuccessfully: true } read ? read.Result : null;
            return $"{task.Status} {count} {task.Exception?.InnerException?.GetType().Name}";
        },
        line);
}
