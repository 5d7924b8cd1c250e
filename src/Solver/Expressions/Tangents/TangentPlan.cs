using LpService.Solver.Expressions.Evaluation;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Tangents;

/// <summary>A derivative in two parts: the slopes, which are computed once at a point, and the product, which only reads them.</summary>
internal sealed class TangentPlan
{
    public TangentPlan(ExpressionGraph graph)
    {
        var tangents = new TangentGraph(graph);
        Result = tangents.Result;
        Product = BlockFusion.Plan([Result], Stage.Direction);
        Slopes = BlockFusion.Plan([.. Product.Given.Where(node => node.Stage != Stage.Direction)], Stage.Point);

        // A step such as floor(x) has no slope either, but is not affine.
        IsConstant = Product.Given.All(node => node.Stage != Stage.Point) && tangents.CoversEveryNode;
    }

    /// <summary>J·direction.</summary>
    public Node Result { get; }

    /// <summary>Its outputs are all that the product is given, apart from the direction.</summary>
    public Schedule Slopes { get; }

    public Schedule Product { get; }

    /// <summary>Whether f is affine by its form.</summary>
    public bool IsConstant { get; }
}
