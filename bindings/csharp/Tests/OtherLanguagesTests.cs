using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Huffkit;

namespace Tests;

internal static class OtherLanguagesTests
{
    private static readonly byte[] Plain = Skewed(100_000);

    public static void EveryGoldenFrameIsRead()
    {
        int frames = 0;
        foreach (string release in Directory.GetDirectories($"{Root}/tests/compat/golden"))
        {
            foreach (string[] words in File.ReadLines($"{release}/index.txt").Select(line => line.Split(' ')))
            {
                if (Path.GetExtension(words[0]) != ".hk")
                {
                    continue;
                }
                ILookup<string, string> needs = words[2..].Select(word => word.Split('=')).ToLookup(pair => pair[0], pair => pair[^1]);
                var options = new HuffmanOptions
                {
                    Tables = [.. needs["table"].Select(name => HuffmanTable.Load(File.ReadAllBytes($"{release}/{name}")))],
                    Prior = [.. needs["range"].Select(ParseRange)],
                    EscapeCallback = needs.Contains("callback") ? WeighEscape : null,
                };
                byte[] frame = File.ReadAllBytes($"{release}/{words[0]}"), plain = Huffman.Decompress(frame, options);
                Equal(words[1], Convert.ToHexStringLower(SHA256.HashData(plain)[..16]), words[0]);
                using var reader = new HuffmanStream(new Wire(frame) { PieceSize = 301 }, CompressionMode.Decompress, options);
                Same(plain, ReadAll(reader), words[0]);
                frames++;
            }
        }
        True(frames > 200);
    }

    public static void TheCommandReadsOursAndWeItsFrames()
    {
        string command = Variable("HUFFKIT_COMMAND");
        foreach (HuffmanEngine engine in Enum.GetValues<HuffmanEngine>())
        {
            var options = new HuffmanOptions { Engine = engine };
            Same([.. Plain, .. Plain], Filter([.. Huffman.Compress(Plain, options), .. StreamTests.Pack(Plain, options, 999)], command, "-dc"));
            Same(Plain, Huffman.Decompress(Filter(Plain, command, "-c", "--engine", $"{engine}".ToLowerInvariant())));
        }
    }

    public static void PythonReadsOurArraysAndWritesTheSameFrames()
    {
        Agree<byte>("B", [.. Plain]);
        Agree<short>("h", [.. Plain.Select(value => (short)(value * 50))]);
        Agree<long>("q", [.. Plain.Select(value => value * 50L)]);
        Agree<float>("f", [.. Plain.Select(value => value / 7f)]);
        Agree<double>("d", [.. Plain.Select(value => value / 7d)]);
    }

    public static void PythonReadsOurTables()
    {
        using var table = HuffmanTable.FromSample(Plain);
        byte[] message = Python(table.Save(), "huffkit.encode_message(b'abcabc', table=huffkit.Table.load(data))");
        Same(table.Encode("abcabc"u8), message);
    }

    private static void Agree<T>(string typeCode, T[] items)
        where T : unmanaged
    {
        byte[] ours = Huffman.Compress(items);
        byte[] theirs = Python(ours, $"huffkit.compress(array.array('{typeCode}', huffkit.decompress(data)))");
        Same(ours, theirs, typeCode);
        Same(MemoryMarshal.AsBytes(items.AsSpan()).ToArray(), Huffman.Decompress(theirs), typeCode);
    }

    private static byte[] Python(byte[] data, string expression) =>
        Filter(data, "python3", "-c", $"import array, sys, huffkit; data = sys.stdin.buffer.read(); sys.stdout.buffer.write({expression})");

    private static PriorRange ParseRange(string text)
    {
        ulong[] numbers = [.. text.Split(',').Select(number => ulong.Parse(number, CultureInfo.InvariantCulture))];
        return new((uint)numbers[0], (uint)numbers[1], numbers[2]);
    }

    // The function of tests/compat/supplies.rs.
    private static uint WeighEscape(bool isNew, uint weight) => !isNew ? weight % 37 / 2 : weight % 16 == 7 ? 70_000 : weight + 3;
}
