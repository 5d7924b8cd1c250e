namespace LpService.Api.Tests.Architecture;

/// <summary>The rules, each of which gives what breaks it.</summary>
internal static class LayerRules
{
    /// <summary>Uses between top-level folders that do not go down.</summary>
    /// <param name="uses">The project's uses.</param>
    /// <param name="layers">Top first. Folders of one layer may not use each other. The root is "".</param>
    public static IEnumerable<string> FindUpwardUses(IEnumerable<Use> uses, string[][] layers)
    {
        return uses.Where(use => Top(use.User.Folder) != Top(use.Used.Folder) && Depth(use.User) >= Depth(use.Used))
            .Select(use => use.ToString())
            .Distinct();

        int Depth(PlacedType type) => Array.FindIndex(layers, layer => layer.Contains(Top(type.Folder)));
    }

    /// <summary>
    /// Circles among the parts of any folder, which are its own files, as one, and each sub-folder with all that it holds.
    /// A use counts in the deepest folder that holds both of its ends.
    /// </summary>
    public static IEnumerable<string> FindCircles(IEnumerable<Use> uses)
    {
        var links = uses.ToLookup(Lift);
        var successors = links.ToLookup(link => link.Key.From, link => link.Key.To);
        return links.Where(link => Reaches(link.Key.To, link.Key.From, []))
            .Select(link => $"{link.Key.From} -> {link.Key.To}: {string.Join("; ", link.Distinct().Take(3))}");

        bool Reaches(string from, string goal, HashSet<string> seen) =>
            from == goal || (seen.Add(from) && successors[from].Any(next => Reaches(next, goal, seen)));
    }

    /// <summary>Files whose namespace is not their folder's or, if they may have it, the root's.</summary>
    public static IEnumerable<string> FindMisplacedFiles(IEnumerable<SourceFile> files, string rootNamespace, bool publicTypesKeepRoot) =>
        from file in files
        let wanted = file.HasPublicType && publicTypesKeepRoot ? rootNamespace : $"{rootNamespace}.{file.Folder}".TrimEnd('.')
        where file.Namespace != wanted && (file.Namespace.Length > 0 || file.Types.Count > 0)
        select $"{file.Name} declares '{file.Namespace}' and not '{wanted}'";

    public static string Top(string folder) => folder.Split('.')[0];

    private static (string From, string To) Lift(Use use)
    {
        var shared = use.User.Path.Zip(use.Used.Path).TakeWhile(pair => pair.First == pair.Second).Count();
        return (Part(use.User.Path), Part(use.Used.Path));

        string Part(string[] path) => string.Join('/', path.Append("*.cs").Take(shared + 1));
    }
}
