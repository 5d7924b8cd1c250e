namespace LpService.Api.Tests.Architecture;

/// <summary>The rules can fail: they are shown the folder Samples, which breaks them, and made-up projects.</summary>
public sealed class LayerRuleTests
{
    [Fact]
    public void An_upward_use_is_seen_wherever_it_hides()
    {
        var files = SourceTree.Read("tests/Api.Tests/Architecture/Samples");
        var uses = Uses.Find(typeof(LayerRuleTests).Assembly, files);

        var found = LayerRules.FindUpwardUses(uses, [["Upper"], ["Lower"]]).Select(fault => fault.Split(' ')[0]);

        Assert.Equal(files.Single(file => file.Folder == "Lower").Types.Order(), found.Order());
    }

    [Theory]
    [InlineData("A>B", 1)]
    [InlineData("A.Inner>", 1)]
    [InlineData(">A A>A.Inner B.Inner>C", 0)]
    public void Folders_of_one_layer_may_not_use_each_other_or_the_root(string uses, int faults) =>
        Assert.Equal(faults, LayerRules.FindUpwardUses(Parse(uses), [[""], ["A", "B"], ["C"]]).Count());

    [Theory]
    [InlineData("A.X>A.Y A.Y>A.Z A.Z>A.X", 3)]
    [InlineData("A>A.X A.X>A", 2)]
    [InlineData("A.X.One>A.Y A.Y>A.X.Two", 2)]
    [InlineData("A.X>A A>A.Y A.X>A.Y A.Y>B", 0)]
    public void A_circle_is_seen_at_any_depth(string uses, int links) => Assert.Equal(links, LayerRules.FindCircles(Parse(uses)).Count());

    [Theory]
    [InlineData("Root.A", false, 0)]
    [InlineData("Root", false, 1)]
    [InlineData("", false, 1)]
    [InlineData("Root", true, 0)]
    [InlineData("Root.A", true, 1)]
    public void Only_a_file_with_a_public_type_has_the_root_namespace(string declared, bool isPublic, int faults) => Assert.Equal(
        faults, LayerRules.FindMisplacedFiles([new("A/T.cs", "A", declared, ["T"], isPublic)], "Root", publicTypesKeepRoot: true).Count());

    private static IEnumerable<Use> Parse(string uses) =>
        uses.Split(' ').Select(use => use.Split('>')).Select(ends => new Use(new("T", ends[0]), new("U", ends[1])));
}
