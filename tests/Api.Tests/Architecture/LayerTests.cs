using System.Reflection;
using LpService.Solver;

namespace LpService.Api.Tests.Architecture;

/// <summary>Each folder is a namespace, and uses only those below it. A new sub-folder needs no entry here.</summary>
public sealed class LayerTests
{
    private static readonly Dictionary<string, Project> Projects = new()
    {
        ["Solver"] = new(
            "Solver",
            typeof(FixedPoint).Assembly,
            [
                [""],
                ["Reporting", "Proofs"],
                ["Search"],
                ["Acceleration", "Cuts"],
                ["Certificates", "Expressions"],
                ["Problems"],
                ["Numerics"],
            ]),
        ["Api"] = new(
            "Api",
            typeof(Program).Assembly,
            [
                [""],
                ["Hosting", "Routes", "Page"],
                ["Jobs", "OpenApi"],
                ["Admission"],
                ["RemoteMaps"],
                ["Requests", "Storage", "Security"],
                ["Parsing", "Settings"],
            ]),
    };

    public static TheoryData<string> Names => [.. Projects.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Top_level_folders_use_only_those_below_them(string name)
    {
        var project = Projects[name];

        Assert.NotEmpty(project.AllUses);
        AssertNone(project.Files.Select(file => LayerRules.Top(file.Folder)).Except(project.Layers.SelectMany(layer => layer)));
        AssertNone(LayerRules.FindUpwardUses(project.AllUses, project.Layers));
    }

    [Theory, MemberData(nameof(Names))]
    public void No_folders_use_each_other_in_a_circle_at_any_depth(string name) =>
        AssertNone(LayerRules.FindCircles(Projects[name].AllUses));

    [Theory, MemberData(nameof(Names))]
    public void Every_file_has_the_namespace_of_its_folder(string name) =>
        AssertNone(LayerRules.FindMisplacedFiles(Projects[name].Files, $"LpService.{name}", publicTypesKeepRoot: name == "Solver"));

    [Theory, MemberData(nameof(Names))]
    public void Every_type_but_the_generated_migrations_is_found_in_the_source(string name) => AssertNone(
        Projects[name].Assembly.GetTypes()
            .Where(type => !type.IsNested && $"{type.Namespace}.".StartsWith($"LpService.{name}.", StringComparison.Ordinal))
            .Where(type => !type.Namespace!.Contains(".Migrations.", StringComparison.Ordinal))
            .Select(type => type.Name.Split('`')[0])
            .Except(Projects[name].Files.SelectMany(file => file.Types)));

    private static void AssertNone(IEnumerable<string> faults)
    {
        var report = string.Join('\n', faults.Order());
        Assert.True(report.Length == 0, report);
    }

    private sealed class Project(string name, Assembly assembly, string[][] layers)
    {
        public Assembly Assembly => assembly;

        /// <summary>Top first. Folders of one layer may not use each other. The root is "".</summary>
        public string[][] Layers => layers;

        public List<SourceFile> Files => field ??= SourceTree.Read($"src/{name}");

        public List<Use> AllUses => field ??= Uses.Find(assembly, Files);
    }
}
