using System.Text.RegularExpressions;

namespace LpService.Api.Tests.Architecture;

/// <summary>One source file, as far as its place matters.</summary>
/// <param name="Name">Its path within the project.</param>
/// <param name="Folder">Its folder within the project, with dots for slashes. Empty for the root.</param>
/// <param name="Namespace">What it declares, or empty.</param>
/// <param name="Types">The names of its outermost types.</param>
/// <param name="HasPublicType">Whether one of those is public.</param>
internal sealed record SourceFile(string Name, string Folder, string Namespace, IReadOnlyList<string> Types, bool HasPublicType);

/// <summary>Reads which types lie in which folder. An assembly cannot say: the library's public types share one namespace.</summary>
internal static partial class SourceTree
{
    /// <param name="project">A folder, from the root of the repository.</param>
    public static List<SourceFile> Read(string project)
    {
        var root = Path.Combine(FindRepository(), project);
        return
        [
            .. from path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
               let name = Path.GetRelativePath(root, path).Replace('\\', '/')
               where name.Split('/')[0] is not ("bin" or "obj")
               select Parse(name, File.ReadAllText(path)),
        ];
    }

    private static SourceFile Parse(string name, string text)
    {
        var types = Declaration().Matches(text);
        return new(
            name,
            string.Join('.', name.Split('/')[..^1]),
            Namespace().Match(text).Groups[1].Value,
            [.. types.Select(type => type.Groups["name"].Value)],
            types.Any(type => type.Value.StartsWith("public", StringComparison.Ordinal)));
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LpService.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests do not run inside the repository.");
        }

        return folder.FullName;
    }

    [GeneratedRegex(@"^namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    // Formatted code indents all but its outermost types.
    [GeneratedRegex(
        @"^(\w+ )*?((class|struct|interface|enum|record( struct| class)?) (?<name>\w+)|delegate .*? (?<name>\w+)(<[^>]*>)?\()",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
