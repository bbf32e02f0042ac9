using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Huffkit;

namespace Tests;

/// <summary>Holds the packed assembly to huffkit.h, and to what trimming and ahead-of-time compilation need.</summary>
internal static class AssemblyTests
{
    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Static;

    private static readonly Assembly Package = typeof(Huffman).Assembly;
    private static readonly Type Native = Package.GetType("Huffkit.Interop.Native")!;
    private static readonly string Header =
        Regex.Replace(File.ReadAllText($"{Root}/include/huffkit.h"), @"/\*.*?\*/", "", RegexOptions.Singleline);

    private static readonly Dictionary<string, string> Prefixes = new()
    {
        ["HuffmanStatus"] = "ERROR",
        ["HuffmanEngine"] = "ENGINE",
        ["HuffmanFormat"] = "FORMAT",
        ["AdaptiveAlgorithm"] = "ALGORITHM",
        ["EscapePolicy"] = "ESCAPE",
        ["ItemType"] = "ITEM",
        ["TableMethod"] = "METHOD",
        ["BitOrder"] = "ORDER",
        ["MessageOptions"] = "MESSAGE",
        ["Param"] = "PARAM",
        ["FlushMode"] = "FLUSH",
        ["Stat"] = "STAT",
        ["TableProperty"] = "TABLE",
    };

    public static void ConstantsAreTheHeaders()
    {
        foreach (Type type in Package.GetTypes().Where(type => type.IsEnum))
        {
            var theirs = Regex.Matches(Header, $@"#define HUFFKIT_{Prefixes[type.Name]}_(\w+) (\d+)\n")
                .Select(match => $"{match.Groups[1].Value.Replace("_", "")}={match.Groups[2]}").ToList();
            var ours = Enum.GetValues(type).Cast<Enum>().Select(value => $"{value}={value:D}".ToUpperInvariant()).ToList();
            Equal("", string.Join(' ', ours.Except(theirs).Except(["OK=0", "NONE=0"])), type.Name);
            // Giving a callback is what chooses the one policy that has no name here.
            Equal("", type.IsPublic ? string.Join(' ', theirs.Except(ours).Except(["CALLBACK=2"])) : "", type.Name);
        }
        True(Header.Contains("#define HUFFKIT_SIZE_UNKNOWN (~(uint64_t)0)"));
        Equal<object?>(ulong.MaxValue, Native.GetField("SizeUnknown", Hidden)!.GetValue(null));
        string Part(string name) => Regex.Match(Header, $@"#define HUFFKIT_VERSION_{name} (\d+)").Groups[1].Value;
        Equal($"{Part("MAJOR")}.{Part("MINOR")}.{Part("PATCH")}", Package.GetName().Version!.ToString(3));
    }

    public static void SignaturesAreTheHeaders()
    {
        MethodInfo[] calls = [.. Native.GetMethods(Hidden).Where(method => method.IsDefined(typeof(LibraryImportAttribute)))];
        True(calls.Length > 40);
        foreach (MethodInfo call in calls)
        {
            Match declared = Regex.Match(Header, $@"^([\w ]+?[ *]){call.Name}\(([^)]*)\);", RegexOptions.Multiline);
            True(declared.Success, $"{call.Name} is declared");
            Equal(Signature(declared), Signature(call.ReturnType, call.GetParameters().Select(one => one.ParameterType)), call.Name);
            Equal(
                string.Join(' ', declared.Groups[2].Value.Split(',').Select(one => Regex.Match(one, @"\w+$").Value.Replace("_", ""))),
                string.Join(' ', call.GetParameters().Select(one => one.Name!.ToLower(CultureInfo.InvariantCulture))),
                call.Name);
        }
    }

    public static void NothingNeedsReflectionOrCodeMadeAtRunTime()
    {
        string[] promises = [.. Package.GetCustomAttributes<AssemblyMetadataAttribute>().Select(one => $"{one.Key}={one.Value}")];
        Same(["IsAotCompatible=True", "IsTrimmable=True"], [.. promises.Order()]);
        True(Package.IsDefined(typeof(DisableRuntimeMarshallingAttribute)));

        using var file = new PEReader(File.OpenRead(Package.Location));
        MetadataReader metadata = file.GetMetadataReader();
        Type[] anyTypes = [typeof(byte)];
        foreach (MemberReferenceHandle reference in metadata.MemberReferences)
        {
            MemberInfo member = Package.ManifestModule.ResolveMember(MetadataTokens.GetToken(reference), anyTypes, anyTypes)!;
            ICustomAttributeProvider[] places = [member, member.DeclaringType!, .. (member as MethodBase)?.GetParameters() ?? []];
            bool isUnsafe = places.SelectMany(place => place.GetCustomAttributes(inherit: false)).Any(mark =>
                mark is RequiresUnreferencedCodeAttribute or RequiresDynamicCodeAttribute or RequiresAssemblyFilesAttribute
                or DynamicallyAccessedMembersAttribute);
            True(!isUnsafe, $"{member.DeclaringType}.{member.Name} is safe to trim");
        }
    }

    public static void TheLibraryAndTheCommentsComeFromThePackage()
    {
        Huffman.Compress([]);
        string[] loaded = [.. File.ReadLines("/proc/self/maps").Where(line => line.Contains("libhuffkit"))];
        True(loaded.Length > 0 && loaded.All(line => line.Contains($"{AppContext.BaseDirectory}runtimes/")));
        string comments = Directory.GetFiles(Variable("NUGET_PACKAGES"), "Huffkit.xml", SearchOption.AllDirectories).Single();
        True(File.ReadAllText(comments).Contains("T:Huffkit.HuffmanStream"));
    }

    private static string Signature(Match declared)
    {
        var parameters = declared.Groups[2].Value.Split(',').Select(one => FromC(Regex.Replace(one, @"\w+$", "")));
        return $"{FromC(declared.Groups[1].Value)}({string.Join(", ", parameters)})";
    }

    private static string Signature(Type result, IEnumerable<Type> parameters) =>
        $"{(result == typeof(nint) ? "ptrdiff_t" : FromCSharp(result))}({string.Join(", ", parameters.Select(FromCSharp))})";

    private static string FromC(string text)
    {
        string name = Regex.Replace(text, @"const|[\s*]", ""), stars = new('*', text.Count(letter => letter == '*'));
        Match callback = Regex.Match(Header, $@"typedef (\w+) \(\*{name}\)\(([^)]*)\);");
        return callback.Success ? Signature(callback) : name switch
        {
            "huffkit_status" => "int32_t",
            "char" => "uint8_t" + stars,
            "huffkit_codec" or "huffkit_table" or "huffkit_writer" or "huffkit_reader" => "void" + stars,
            _ => name + stars,
        };
    }

    private static string FromCSharp(Type type) => type switch
    {
        { IsFunctionPointer: true } => Signature(type.GetFunctionPointerReturnType(), type.GetFunctionPointerParameterTypes()),
        { IsPointer: true } or { IsByRef: true } => FromCSharp(type.GetElementType()!) + "*",
        { IsEnum: true } when type.GetEnumUnderlyingType() == typeof(int) =>
            type.IsDefined(typeof(FlagsAttribute)) ? "uint32_t" : "int32_t",
        _ when type.IsAssignableTo(typeof(SafeHandle)) => "void*",
        _ => type.Name switch
        {
            "Void" => "void",
            "Byte" => "uint8_t",
            "Int32" => "int32_t",
            "UInt32" => "uint32_t",
            "Int64" => "int64_t",
            "UInt64" => "uint64_t",
            "UIntPtr" => "size_t",
            "IntPtr" => "void*",
            "String" => "uint8_t*",
            string other => other,
        },
    };
}
