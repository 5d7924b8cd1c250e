using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Jacobians;

/// <summary>Sees, before any row is formed, that dense products follow one another, as in Sinkhorn's K.T @ g(K @ x).</summary>
internal static class DenseWork
{
    /// <summary>A low estimate of the terms that the dense products and systems of a derivative take to assemble.</summary>
    public static double AtLeast(Node derivative, int dimension, Func<Node, double[]?> slopes)
    {
        // For each node, a low estimate of the entries in a row.
        Dictionary<Node, double> widths = [];
        var work = 0.0;
        foreach (var node in Node.InOrder([derivative], node => node.Stage != Stage.Direction).Where(node => node.Stage == Stage.Direction))
        {
            var width = node.Inputs.Where(widths.ContainsKey).Select(input => widths[input]).DefaultIfEmpty(1).Min();
            var terms = node.Operation switch
            {
                MatrixProduct product =>
                    product.Depth * new Coefficients(node.Inputs.First(input => input.Stage != Stage.Direction), slopes).EstimateDensity(),
                Solve solve => solve.Order,
                _ => 0,
            };
            work += terms * width * node.Length;
            widths[node] = Math.Min(dimension, Math.Max(width, terms));
        }

        return work;
    }
}
